/** What judging every stored subject would change. It writes nothing. */
import { withProgress } from "@/lib/base/progress.ts";
import type { ReadContext } from "@/lib/engine/context/context.ts";
import { gatherFacts } from "@/lib/engine/facts/gather.ts";
import { allSubjects } from "@/lib/engine/facts/marking.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { shownName } from "@/lib/labelers/contract/records.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { knowledgeOf } from "./knowledge.ts";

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
  context: ReadContext,
  labeler: Labeler,
  now: number,
): { judged: number; changes: TierChange[] } {
  const { db, config: settings } = context;
  const subjects = allSubjects(db, labeler);
  const changes: TierChange[] = [];
  for (const subject of withProgress("Judging subjects", subjects)) {
    const gathered = gatherFacts(context, labeler, subject, now);
    const { facts } = gathered;
    const before = readSubject(db, { labeler: labeler.name, subject });
    const judgement = labeler.judge(facts, settings, now);
    if (knowledgeOf(db, labeler, gathered, before) === "unsure") continue;
    const [from, to] = [
      before?.verdict.tier ?? null,
      judgement && (facts.override?.tier ?? judgement.verdict.tier),
    ];
    const name = (judgement && shownName(judgement)) ?? before?.name ?? subject;
    // In this mode a verdict is never published, so judging it again to the same tier changes nothing.
    const held = readWithheld(db, { labeler: labeler.name, subject });
    const staysHeld = emitModeOf(settings, labeler) === "detect-only" && held?.state === "detect-only" &&
      held.tier === to;
    if (from !== to && !staysHeld) {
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

export function previewRescore(context: ReadContext, now: number): Preview {
  const results = context.db.snapshot(() =>
    context.catalog.enabled(context.config).map((labeler) => whatIf(context, labeler, now))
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
