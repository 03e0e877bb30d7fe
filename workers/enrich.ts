import { createJobHandlers } from "@/lib/protocol/lookups/jobs.ts";
import type { FromEnrich, JobAnswer, ToEnrich } from "@/lib/service/threads/messages.ts";
import { coalesce, hostWorker } from "@/lib/service/threads/worker_host.ts";

// Each closed connection makes an error, and formatting their stacks took a fifth of this thread's time.
Error.stackTraceLimit = 1;

hostWorker<ToEnrich, FromEnrich>((config, post) => {
  const handlers = createJobHandlers(config);
  const answer = coalesce<JobAnswer>((answers) => post({ type: "answers", answers }));
  return {
    receive({ jobs }): void {
      for (const { id, kind, input } of jobs) {
        void handlers[kind](input as never).then((result) => answer({ id, result }));
      }
    },
    // Unanswered look-ups are still due in the database.
    stop: () => Promise.resolve(),
  };
});
