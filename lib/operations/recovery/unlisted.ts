/** A request to be unlisted outlives a restore. What is listed follows from the records, so those are carried over. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { replaceRecord, versionOf } from "@/lib/engine/facts/apply_record.ts";
import { subjectsInRecords } from "@/lib/engine/facts/gather.ts";
import { isKnownDeleted } from "@/lib/engine/facts/privacy.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { findRecordProblem } from "@/lib/operations/audit/records.ts";
import { admit, NO_REV, type RecordEvent, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import { citedValue, recordsOfSubject, storedVersion } from "@/lib/store/facts/records.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface UnlistedSubject {
  labeler: Labeler;
  subject: string;
  /** All of them, so that it is not judged on a mix of old and new. */
  records: RecordEvent[];
}

/** None, if the records have been tampered with. */
export function readUnlisted(db: Database): UnlistedSubject[] {
  const unlisted = CATALOG.all.filter(({ isUnlisted }) => isUnlisted).flatMap((labeler) =>
    [...subjectsInRecords(db, labeler)].flatMap((subject) => {
      const stored = recordsOfSubject(db, subject, labeler.collections);
      if (!labeler.isUnlisted?.(stored)) return [];
      const records = stored.map(({ uri, cid, valueId }) => {
        const address = splitUri(uri);
        const rev = storedVersion(db, address)?.rev ?? NO_REV;
        return admit({
          kind: "record",
          ...address,
          rev,
          cid,
          value: JSON.parse(citedValue(db, valueId, "whole")?.json ?? "{}"),
        });
      });
      return { labeler, subject, records };
    })
  );
  return unlisted.length > 0 && findRecordProblem(db) ? [] : unlisted;
}

export function keepUnlisted(
  context: EngineContext,
  { labeler, subject, records }: UnlistedSubject,
  { isSequel }: { isSequel: boolean },
): void {
  const { db } = context;
  if (labeler.isUnlisted?.(recordsOfSubject(db, subject, labeler.collections))) return;
  for (const event of records) {
    const known = storedVersion(db, event);
    const isOutdated = !isSequel && known !== undefined && known.rev > event.rev;
    if (isOutdated || isKnownDeleted(db, recordUri(event))) continue;
    replaceRecord(context, labeler, { event, version: versionOf(event, { isLive: false }), known });
  }
}
