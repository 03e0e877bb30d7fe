import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { PluginHost } from "@/lib/engine/context/plugin.ts";
import { NO_REV, splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { removeTombstone, storedVersion, writeRecord } from "@/lib/store/facts/records.ts";
import { purgeRecord, refreshVisibility } from "./privacy.ts";

export function hostFor(context: EngineContext): PluginHost {
  const { db, config, clock, due, plugin } = context;
  const labeler = plugin.labeler.name;
  const isDecided = (subject: string): boolean =>
    (readSubject(db, { labeler, subject }) ?? readWithheld(db, { labeler, subject })) !== undefined;
  return {
    db,
    settings: config,
    clock,
    mark(subject, cause): void {
      if (removeTombstone(db, splitUri(subject))) refreshVisibility(context, plugin.labeler, subject);
      due.mark({ labeler, subject, cause });
    },
    markIfDecided(subject): void {
      if (isDecided(subject)) due.mark({ labeler, subject, cause: "record" });
    },
    withdraw(subject): void {
      const address = splitUri(subject);
      purgeRecord(context, plugin.labeler, address);
      if (!isDecided(subject)) return;
      writeRecord(
        db,
        { ...address, rev: NO_REV, cid: null, isLive: true, template: null },
        storedVersion(db, address),
      );
      refreshVisibility(context, plugin.labeler, subject);
      due.mark({ labeler, subject, cause: "record-deleted" });
    },
  };
}
