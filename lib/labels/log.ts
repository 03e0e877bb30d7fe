/** The append-only log of labels. A row's `seq` is its place in the stream. */
import type { Database } from "@/lib/store/database.ts";
import { type Label, signedBytes, type UnsignedLabel } from "./label.ts";
import type { Signer } from "./signer.ts";

export interface LoggedLabel {
  seq: number;
  label: Label;
}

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

/** The highest `seq` ever given out or skipped. */
export function headSeq(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'labels'") ?? 0;
}

export function raiseSeqFloor(db: Database, floor: number): void {
  if (floor <= headSeq(db)) return;
  db.run("DELETE FROM sqlite_sequence WHERE name = 'labels'");
  db.run("INSERT INTO sqlite_sequence (name, seq) VALUES ('labels', CAST(? AS INTEGER))", floor);
}

/** Adds a label with room for its signature. `signLabels` must fill that in before the commit. */
export function appendLabel(db: Database, label: UnsignedLabel, receiptId: number): number {
  const { src, uri, cid = null, val, neg, cts, exp = null } = label;
  db.run("UPDATE labels SET newest = 0 WHERE newest AND uri = ? AND val = ? AND src = ?", uri, val, src);
  return db.insert(
    `INSERT INTO labels (src, uri, cid, val, neg, cts, exp, sig, newest, receipt_id)
     VALUES (?, ?, ?, ?, ?, ?, ?, zeroblob(64), 1, ?)`,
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

export async function signLabels(db: Database, signer: Signer, labels: LoggedLabel[]): Promise<void> {
  if (labels.length === 0) return;
  db.run("INSERT OR IGNORE INTO signing_keys (did_key) VALUES (?)", signer.didKey);
  const keyId = db.value<number>("SELECT id FROM signing_keys WHERE did_key = ?", signer.didKey) ?? null;
  for (const { seq, label } of labels) {
    db.run(
      "UPDATE labels SET sig = ?, key_id = ? WHERE seq = ?",
      await signer.sign(signedBytes(label)),
      keyId,
      seq,
    );
  }
}

/** A negative limit reads to the end. */
export function labelsAfter(db: Database, seq: number, limit: number): LoggedLabel[] {
  return db.all<LabelRow>(`${SELECT} WHERE seq > ? ORDER BY seq LIMIT ?`, seq, limit).map(fromRow);
}

export function labelsAt(db: Database, seqs: number[]): LoggedLabel[] {
  const sql = `${SELECT} WHERE seq IN (SELECT value FROM json_each(?)) ORDER BY seq`;
  return db.all<LabelRow>(sql, JSON.stringify(seqs)).map(fromRow);
}

/** The newest row for each value on a URI, negations included. */
export function newestLabels(db: Database, src: string, uri: string): Label[] {
  return db.all<LabelRow>(`${SELECT} WHERE newest AND uri = ? AND src = ?`, uri, src).map((row) =>
    fromRow(row).label
  );
}

/** Leaves out the fields that were absent when the label was signed. */
function fromRow({ seq, src, uri, cid, val, neg, cts, exp, sig }: LabelRow): LoggedLabel {
  const label: Label = { ver: 1, src, uri, val, cts, sig };
  if (cid !== null) label.cid = cid;
  if (neg !== null) label.neg = neg === 1;
  if (exp !== null) label.exp = exp;
  return { seq, label };
}
