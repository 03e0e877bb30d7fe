/** What judging every stored subject would change. It writes nothing. */
import type { Settings } from "@/lib/config/settings.ts";
import { readSubject, type Subject } from "@/lib/decide/subjects.ts";
import type { Account } from "@/lib/facts/accounts.ts";
import { gatherFacts } from "@/lib/facts/gather.ts";
import { storedVersion } from "@/lib/facts/records.ts";
import { messagesOf } from "@/lib/judge/findings.ts";
import type { Labeler } from "@/lib/judge/labeler.ts";
import { splitUri } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";
import { allSubjects } from "./marking.ts";

export interface TierChange {
  labeler: string;
  subject: string;
  name: string;
  /** `null` is no label. */
  from: string | null;
  to: string | null;
  testSignals: string[];
}

export function whatIf(
  db: Database,
  labeler: Labeler,
  settings: Settings,
  now: number,
): { judged: number; changes: TierChange[] } {
  const subjects = allSubjects(db, labeler);
  const changes: TierChange[] = [];
  for (const subject of subjects) {
    const { facts, account } = gatherFacts(db, labeler, subject, settings);
    const before = readSubject(db, { labeler: labeler.name, subject });
    const judgement = labeler.judge(facts, settings, now);
    if (!judgement && importedVerdictStands(db, before, account)) continue;
    const [from, to] = [before?.verdict.tier ?? null, judgement?.verdict.tier ?? null];
    const name = judgement?.name ?? before?.name ?? subject;
    if (from !== to) {
      changes.push({
        labeler: labeler.name,
        subject,
        name,
        from,
        to,
        testSignals: messagesOf(judgement?.verdict.signals ?? []),
      });
    }
  }
  return { judged: subjects.size, changes };
}

/** An imported verdict stands until its record is seen, or is known to be gone. */
export function importedVerdictStands(db: Database, before: Subject | undefined, account: Account): boolean {
  return before?.imported === true && account.status !== "deleted" &&
    !storedVersion(db, splitUri(before.uri));
}
