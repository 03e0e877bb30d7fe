/** Follows the primary's ledger from the first head that it sees, and remembers a fork. */
import { backoff, isoTime, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import type { PublicHead } from "@/lib/protocol/labels/public_ledger.ts";
import { didResolverFor, type ResolveDid } from "@/lib/protocol/lookups/identity.ts";
import { LedgerClient } from "@/lib/protocol/lookups/ledger_client.ts";

const INTERVAL = 2 * SECOND;

export interface LedgerState {
  /** The last head that was checked. */
  head: PublicHead | null;
  /** The first fork, with the two signed heads that show it. It stays until the mirror is restarted. */
  fork: { problem: string; foundAt: string; before: PublicHead; after: PublicHead } | null;
  /** Why the last look showed nothing either way. */
  problem: string | null;
}

export class LedgerWatch {
  readonly state: LedgerState = { head: null, fork: null, problem: null };
  /** The primary gives a signed head, but not the entries that lead to it. A fork could be hidden so. */
  isUnlinked = false;
  readonly #resolveDid: ResolveDid;

  constructor(readonly settings: Settings, readonly upstream: string) {
    this.#resolveDid = didResolverFor(settings);
  }

  async watchForever(signal: AbortSignal): Promise<void> {
    const client = new LedgerClient(this.upstream, signal);
    for (let failures = 0; !signal.aborted;) {
      this.state.problem = await this.#look(client).then(() => null, describeError);
      failures = this.state.problem ? failures + 1 : 0;
      await pause(failures > 0 ? backoff(failures, INTERVAL / 2, MINUTE) : INTERVAL, signal);
    }
  }

  async #look(client: LedgerClient): Promise<void> {
    const { state } = this;
    const [before, after] = [state.head, await client.head()];
    if (after.signingKey !== before?.signingKey) {
      const didKey = this.settings.UPSTREAM_KEY ?? labelKeyOf(await this.#resolveDid(after.did));
      if (after.signingKey !== didKey) {
        throw new Error(`The primary's head is not signed with the key of ${after.did}`);
      }
    }
    const followed = before && await client.follow(before, after).catch((error) => {
      // A primary of 0.1.0 never had a list.
      this.isUnlinked = before.link !== undefined;
      throw error;
    });
    this.isUnlinked = false;
    const problem = followed?.fork;
    if (before && problem) {
      logger("mirror").error("The primary's ledger has forked", {
        problem,
        before: JSON.stringify(before),
        after: JSON.stringify(after),
      });
      state.fork ??= { problem, foundAt: isoTime(Date.now()), before, after };
    }
    state.head = after;
  }
}
