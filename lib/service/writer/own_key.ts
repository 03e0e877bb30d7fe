import { commandLine } from "@/lib/base/advice.ts";
import { backoff, HOUR, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";

const log = logger("ingest");

/** Compares the signing key with the DID document hourly, and more often while that is wrong or cannot be read. */
export async function watchOwnKey(
  ask: () => Promise<string | null | undefined>,
  report: (problem: string | null) => void,
  signal: AbortSignal,
): Promise<void> {
  let known: string | null | undefined;
  for (let doubts = 0; !signal.aborted;) {
    const problem = await ask();
    // An outage of the directory does not mend a wrong key.
    if (problem !== undefined && problem !== known) {
      if (problem) log.error(`${problem}. Check DID and SIGNING_KEY, or run ${commandLine("setup")}`);
      report(known = problem);
    }
    doubts = problem === null ? 0 : doubts + 1;
    await pause(doubts === 0 ? HOUR : backoff(doubts, SECOND, MINUTE), signal);
  }
}
