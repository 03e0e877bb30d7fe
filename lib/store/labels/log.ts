/** The append-only log of labels. A row's `seq` is its place in the stream. */
import type { Label, LoggedLabel, UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";

/** Only an imported label brings its own `seq` and signature. */
export type NewLabel = UnsignedLabel & { seq?: number; sig?: Uint8Array };

interface LabelRow {
  seq: number;
  src: string;
  uri: string;
  cid: string | null;
  val: string;
  neg: number | null;
  cts: string;
  exp: string | null;
  sig: Uint8Array;
}

const SELECT = "SELECT seq, src, uri, cid, val, neg, cts, exp, sig FROM labels";
const NEWEST = `${SELECT} WHERE newest AND uri = ? AND src = ?`;

/** The highest `seq` ever given out or skipped. */
export function headSeq(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'labels'") ?? 0;
}

export function raiseSeqFloor(db: Database, floor: number): void {
  if (floor <= headSeq(db)) return;
  db.run("DELETE FROM sqlite_sequence WHERE name = 'labels'");
  db.run("INSERT INTO sqlite_sequence (name, seq) VALUES ('labels', CAST(? AS INTEGER))", floor);
}

/** Adds a label with room for its signature. The engine fills that in before it commits. */
export function appendLabel(db: Database, label: NewLabel, receiptId: number): number {
  const { src, uri, cid = null, val, neg, cts, exp = null } = label;
  db.run("UPDATE labels SET newest = 0 WHERE newest AND uri = ? AND val = ? AND src = ?", uri, val, src);
  return db.insert(
    `INSERT INTO labels (seq, sig, src, uri, cid, val, neg, cts, exp, newest, receipt_id)
     VALUES (?, coalesce(?, zeroblob(64)), ?, ?, ?, ?, ?, ?, ?, 1, ?)`,
    label.seq ?? null,
    label.sig ?? null,
    src,
    uri,
    cid,
    val,
    neg === undefined ? null : Number(neg),
    cts,
    exp,
    receiptId,
  );
}

export function storeLabelSignature(db: Database, seq: number, sig: Uint8Array, keyId: number): void {
  db.run("UPDATE labels SET sig = ?, key_id = ? WHERE seq = ?", sig, keyId, seq);
}

/** For a mirror, whose log is only a copy. */
export function forgetAllLabels(db: Database): void {
  db.exec("DELETE FROM labels; DELETE FROM sqlite_sequence WHERE name = 'labels'");
}

/** Takes every label so far out of service. They stay in the log for the audit. */
export function retireLabels(db: Database): void {
  db.run("UPDATE labels SET newest = 0 WHERE newest");
  writeMeta(db, "retired_seq", String(headSeq(db)));
}

/** Labels up to this `seq` were issued by a local identity that has been replaced. */
export function retiredSeq(db: Database): number {
  return Number(readMeta(db, "retired_seq") ?? 0);
}

/** The newest rows of a source that are not negations. */
export function activeLabelsOf(db: Database, src: string): Label[] {
  return db.all<LabelRow>(`${SELECT} WHERE newest AND neg IS NOT 1 AND src = ? ORDER BY seq`, src).map((
    row,
  ) => fromRow(row).label);
}

/** A negative limit reads to the end. */
export function labelsAfter(db: Database, seq: number, limit: number): LoggedLabel[] {
  return db.all<LabelRow>(`${SELECT} WHERE seq > ? ORDER BY seq LIMIT ?`, seq, limit).map(fromRow);
}

/** The same, with only what a signature covers. */
export function unsignedLabelsAfter(
  db: Database,
  seq: number,
  limit: number,
): { seq: number; label: UnsignedLabel }[] {
  return db.all<LabelRow>(
    "SELECT seq, src, uri, cid, val, neg, cts, exp FROM labels WHERE seq > ? ORDER BY seq LIMIT ?",
    seq,
    limit,
  ).map(fromRow);
}

/** The `cts` of the label that is `count` from the end. */
export function recentCts(db: Database, count: number): string | undefined {
  return db.value("SELECT cts FROM labels WHERE seq <= ? ORDER BY seq DESC LIMIT 1", headSeq(db) - count + 1);
}

export function labelsAt(db: Database, seqs: number[]): LoggedLabel[] {
  const sql = `${SELECT} WHERE seq IN (SELECT value FROM json_each(?)) ORDER BY seq`;
  return db.all<LabelRow>(sql, JSON.stringify(seqs)).map(fromRow);
}

export function hasLabelAfter(db: Database, uri: string, seq: number): boolean {
  return db.get(
    "SELECT 1 FROM labels INDEXED BY newest_labels_by_uri WHERE newest AND uri = ? AND seq > ?",
    uri,
    seq,
  ) !== undefined;
}

/** The newest row for each value on a URI, negations included. */
export function newestLabels(db: Database, src: string, uri: string): Label[] {
  return db.all<LabelRow>(NEWEST, uri, src).map((row) => fromRow(row).label);
}

/** Leaves out the fields that were absent when the label was signed. */
function fromRow({ seq, src, uri, cid, val, neg, cts, exp, sig }: LabelRow): LoggedLabel {
  const label: Label = { ver: 1, src, uri, val, cts, sig };
  if (cid !== null) label.cid = cid;
  if (neg !== null) label.neg = neg === 1;
  if (exp !== null) label.exp = exp;
  return { seq, label };
}
