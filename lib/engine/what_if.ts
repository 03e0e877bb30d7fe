/** What judging every stored subject would change. It writes nothing. */
import type { Settings } from "@/lib/config/settings.ts";
import { readSubject, type Subject } from "@/lib/decide/subjects.ts";
import type { Cause } from "@/lib/facts/due.ts";
import { type Gathered, gatherFacts } from "@/lib/facts/gather.ts";
import { storedVersion } from "@/lib/facts/records.ts";
import { messagesOf } from "@/lib/judge/findings.ts";
import type { Labeler } from "@/lib/judge/labeler.ts";
import { enabledLabelers } from "@/lib/judge/registry.ts";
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
    const gathered = gatherFacts(db, labeler, subject, settings, now);
    const { facts } = gathered;
    const before = readSubject(db, { labeler: labeler.name, subject });
    const judgement = labeler.judge(facts, settings, now);
    if (!judgement && verdictStands(db, before, gathered)) continue;
    const [from, to] = [
      before?.verdict.tier ?? null,
      judgement && (facts.override?.tier ?? judgement.verdict.tier),
    ];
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

export interface Preview {
  judged: number;
  changed: number;
  /** One entry for each pair of tiers between which subjects would move. */
  moves: { labeler: string; from: string | null; to: string | null; count: number; examples: TierChange[] }[];
}

export function previewRescore(db: Database, settings: Settings, now: number): Preview {
  const results = db.snapshot(() =>
    enabledLabelers(settings).map((labeler) => whatIf(db, labeler, settings, now))
  );
  const changes = results.flatMap((result) => result.changes);
  const groups = Map.groupBy(changes, ({ labeler, from, to }) => `${labeler} ${from} ${to}`);
  return {
    judged: results.reduce((sum, { judged }) => sum + judged, 0),
    changed: changes.length,
    moves: [...groups.values()].map((group) => {
      const { labeler, from, to } = group[0] as TierChange;
      return { labeler, from, to, count: group.length, examples: group.slice(0, 5) };
    }),
  };
}

/**
 * Some verdicts stand although there is nothing to judge: an imported one until its record is seen or known to
 * be gone, and a post's until it expires, since retention removes the post sooner.
 */
export function verdictStands(
  db: Database,
  before: Subject | undefined,
  { account, facts }: Gathered,
  cause?: Cause,
): boolean {
  if (!before || account.status === "deleted") return false;
  if (before.labeler === "drift") {
    return !facts.claim && before.reviewAt !== null && cause !== "record-deleted" && cause !== "override";
  }
  return before.imported && !storedVersion(db, splitUri(before.uri));
}
