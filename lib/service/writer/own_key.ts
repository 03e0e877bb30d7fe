import { commandLine } from "@/lib/base/advice.ts";
import { backoff, HOUR, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import { keyProblem } from "@/lib/protocol/labels/did_keys.ts";
import type { JobClient } from "@/lib/service/threads/job_client.ts";

const log = logger("ingest");

/** Compares the signing key with the DID document hourly, and more often while that is wrong or cannot be read. */
export async function watchOwnKey(
  { did, didKey }: { did: string; didKey: string },
  jobs: JobClient,
  report: (problem: string | null) => void,
  signal: AbortSignal,
): Promise<void> {
  let known: string | null | undefined;
  for (let doubts = 0; !signal.aborted;) {
    const document = await jobs.run("keys", { did });
    const problem = document === null
      ? `${did} has no DID document, so no app can verify the labels`
      : document && (keyProblem(document, didKey) ?? null);
    // An outage of the directory does not mend a wrong key.
    if (problem !== undefined && problem !== known) {
      if (problem) log.error(`${problem}. Check DID and SIGNING_KEY, or run ${commandLine("setup")}`);
      report(known = problem);
    }
    doubts = problem === null ? 0 : doubts + 1;
    await pause(doubts === 0 ? HOUR : backoff(doubts, SECOND, MINUTE), signal);
  }
}
