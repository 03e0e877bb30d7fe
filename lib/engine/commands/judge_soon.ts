import type { EngineContext } from "@/lib/engine/context/context.ts";
import { judgeDue } from "@/lib/engine/decide/judge_due.ts";
import { pacingDelay } from "@/lib/engine/decide/pacing.ts";
import { WaveForecast } from "@/lib/engine/decide/waves.ts";
import type { Cause, SubjectKey } from "@/lib/store/facts/due.ts";

/** Up to this many subjects are judged before the answer is given. More go through the queue. */
const JUDGED_AT_ONCE = 250;

export function judgeSoon(context: EngineContext, keys: SubjectKey[], cause: Cause): void {
  const waves = new WaveForecast(context);
  for (const [index, { labeler, subject }] of keys.entries()) {
    if (index < JUDGED_AT_ONCE && pacingDelay(context) === 0) {
      judgeDue(context, { labeler, subject, cause }, { mayWait: false, waves });
    } else context.due.mark({ labeler, subject, cause });
  }
}
