import { answerSigningRequests } from "@/lib/protocol/labels/shared_signing.ts";
import { createJobHandlers } from "@/lib/protocol/lookups/jobs.ts";
import type { FromEnrich, JobAnswer, ToEnrich } from "@/lib/service/threads/messages.ts";
import { coalesce, hostWorker } from "@/lib/service/threads/worker_host.ts";

// Each closed connection makes an error, and formatting their stacks took a fifth of this thread's time.
Error.stackTraceLimit = 1;

/** Each message wakes two threads, so with this many jobs open the answers are gathered for a while. */
const BUSY = { jobs: 256, gatherMs: 20 };

hostWorker<ToEnrich, FromEnrich>((config, post) => {
  const handlers = createJobHandlers(config);
  let open = 0;
  const answer = coalesce<JobAnswer>(
    (answers) => post({ type: "answers", answers }),
    (flush) => setTimeout(flush, open > BUSY.jobs ? BUSY.gatherMs : 0),
  );
  return {
    receive(message): void {
      if (message.type === "signing") return answerSigningRequests(message.line, config.SIGNING_KEY);
      for (const { id, kind, input } of message.jobs) {
        open++;
        void handlers[kind](input as never).then((result) => {
          open--;
          answer({ id, result });
        });
      }
    },
    // Unanswered look-ups are still due in the database.
    stop: () => Promise.resolve(),
  };
});
