import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { PluginHost } from "@/lib/engine/context/plugin.ts";
import { hideSubjectOfRecord, readSubject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { purgeInputsOfSubject } from "@/lib/store/ledger/ledger.ts";

export function hostFor({ db, config, clock, due, plugin }: EngineContext): PluginHost {
  const labeler = plugin.labeler.name;
  const isDecided = (subject: string): boolean =>
    (readSubject(db, { labeler, subject }) ?? readWithheld(db, { labeler, subject })) !== undefined;
  return {
    db,
    settings: config,
    clock,
    mark: (subject, cause) => due.mark({ labeler, subject, cause }),
    markIfDecided(subject): void {
      if (isDecided(subject)) due.mark({ labeler, subject, cause: "record" });
    },
    withdraw(subject): void {
      if (isDecided(subject)) due.mark({ labeler, subject, cause: "record-deleted" });
      hideSubjectOfRecord(db, subject, subject);
      purgeInputsOfSubject(db, subject);
    },
  };
}
