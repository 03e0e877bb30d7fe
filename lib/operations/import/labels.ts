/** Copies an older label log, row for row, under the same sequence numbers. */
import { isoTime } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { withProgress } from "@/lib/base/progress.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { headSeq, type NewLabel, raiseSeqFloor } from "@/lib/store/labels/log.ts";
import { ledgerHead, recordDecision } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";
import { type LegacyFile, textOf } from "./legacy_file.ts";

export type LegacyLabel = NewLabel & { seq: number };

/** Which log was imported, and how much of it. */
interface ImportMark {
  firstRow: string;
  lastSeq: number;
}

export function hasImported(db: Database): boolean {
  return readMetaJson(db, "import") !== undefined;
}

export function readLegacyLabels(file: LegacyFile): LegacyLabel[] {
  if (!file.hasTable("labels")) {
    throw new UserError(`${file.path} has no labels table. Name the labels.db file`);
  }
  return file.rows("labels").map((row) => {
    const [src, uri, val, cts] = [textOf(row.src), textOf(row.uri), textOf(row.val), textOf(row.cts)];
    if (typeof row.id !== "number" || !src || !uri || !val || !cts) {
      throw new UserError(
        `${file.path}: label row ${row.id} lacks an id, src, uri, val or cts. Nothing was imported`,
      );
    }
    return {
      seq: row.id,
      ver: 1,
      src,
      uri,
      val,
      cts,
      // The old signatures cover `neg: false`, so it must stay.
      neg: Boolean(row.neg),
      ...row.cid ? { cid: textOf(row.cid) } : {},
      ...row.exp ? { exp: textOf(row.exp) } : {},
      sig: row.sig instanceof Uint8Array ? row.sig : undefined,
    };
  });
}

/** Returns how many rows were new. */
export function importLabels(
  { db, config, configHash, clock }: EngineContext,
  file: LegacyFile,
  labels: LegacyLabel[],
): number {
  const mark = readMetaJson<ImportMark>(db, "import");
  const firstRow = hashOf({ ...labels[0], sig: null });
  if (mark && mark.lastSeq > 0 && mark.firstRow !== firstRow) {
    throw secondIdentity(file, "another label database was imported here");
  }
  if (labels.length > 0 && !labels.some(({ src }) => src === config.DID)) {
    throw secondIdentity(
      file,
      `its labels are from ${labels.at(-1)?.src}, and this instance is ${config.DID}`,
    );
  }
  const fresh = labels.filter(({ seq }) => seq > (mark?.lastSeq ?? 0));
  if (ledgerHead(db) && (fresh[0]?.seq ?? Infinity) <= headSeq(db)) {
    throw new UserError(
      `${db.path} has already given out sequence numbers that ${file.path} uses. Import into a new DB_PATH`,
    );
  }
  for (const label of withProgress("Importing labels", fresh)) {
    const found = CATALOG.locate(label.uri);
    recordDecision(db, {
      src: config.DID,
      labeler: (found?.labeler ?? CATALOG.all[0] as Labeler).name,
      subject: found?.subject ?? label.uri,
      tier: label.neg ? null : label.val,
      ruleId: null,
      status: "published",
      ruleVersion: 0,
      configHash,
      inputs: null,
      decidedAt: isoTime(clock.wall()),
      cause: "import",
      verdict: null,
      labels: [label],
    });
  }
  // Subscribers may have seen rows that were since removed.
  raiseSeqFloor(db, Number(file.rows("sqlite_sequence").find(({ name }) => name === "labels")?.seq ?? 0));
  writeMetaJson(db, "import", { firstRow, lastSeq: Math.max(mark?.lastSeq ?? 0, labels.at(-1)?.seq ?? 0) });
  return fresh.length;
}

function secondIdentity(file: LegacyFile, reason: string): UserError {
  return new UserError(
    `${file.path} was not imported: ${reason}. Each labeler is its own identity with its own sequence, ` +
      "so moving two takes two instances, each with its own DID and DB_PATH",
  );
}
