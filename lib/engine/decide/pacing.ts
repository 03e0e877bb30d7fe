import { DAY, HOUR, SECOND } from "@/lib/base/clock.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { recentCts } from "@/lib/store/labels/log.ts";

/** What Bluesky documents for one labeler. */
const LIMITS = [[5, SECOND], [10_000, HOUR], [100_000, DAY]] as const;
/** A label's `cts` may run a little ahead of the clock. Any further ahead, the clock has stepped back. */
const CLOCK_SLACK = SECOND;

/** Milliseconds until there is room for one more decision's labels. The subjects wait in the durable queue. */
export function pacingDelay({ db, config, clock }: EngineContext): number {
  if (!config.LABELER_PACING) return 0;
  // A negation and a label on each URI, or all five drift rules at once.
  const mostPerDecision = config.LABELERS.includes("drift") ? 5 : config.ORG_LABEL_SUBJECT === "both" ? 4 : 2;
  return Math.max(...LIMITS.map(([count, window]) => {
    const age = clock.wall() - Date.parse(recentCts(db, count - mostPerDecision + 1) ?? "");
    return age > -CLOCK_SLACK ? Math.max(0, window + 1 - age) : 0;
  }));
}
