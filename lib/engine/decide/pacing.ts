import { DAY, HOUR, SECOND } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { labelTargetsOf } from "@/lib/labelers/contract/labeler.ts";
import { recentCts } from "@/lib/store/labels/log.ts";

/** What Bluesky documents for one labeler. */
const LIMITS = [[5, SECOND], [10_000, HOUR], [100_000, DAY]] as const;
/** A label's `cts` may run a little ahead of the clock. Any further ahead, the clock has stepped back. */
const CLOCK_SLACK = SECOND;

/** Milliseconds until there is room for one more decision's labels. The subjects wait in the durable queue. */
export function pacingDelay({ db, config, clock, labelers }: EngineContext): number {
  if (!config.LABELER_PACING) return 0;
  // A negation and a label on each URI, or every value of a labeler that gives several at once.
  const mostPerDecision = Math.max(
    ...labelers.map((labeler) =>
      labeler.scope === "stream" ? labeler.tiers.length : 2 * labelTargetsOf(labeler, config).length
    ),
  );
  return Math.max(...LIMITS.map(([count, window]) => {
    const age = clock.wall() - Date.parse(recentCts(db, count - mostPerDecision + 1) ?? "");
    return age > -CLOCK_SLACK ? Math.max(0, window + 1 - age) : 0;
  }));
}
