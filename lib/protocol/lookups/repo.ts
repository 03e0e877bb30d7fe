/** Lists an account's records at its PDS. */
import pLimit, { type LimitFunction } from "p-limit";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import {
  readListedRecord,
  readStatus,
  type RecordEvent,
  requireObject,
  UnusableInput,
} from "@/lib/protocol/events/events.ts";
import type { GuardedFetch } from "./guarded_fetch.ts";
import { heedRateLimit, RateLimited, retryTimeOf } from "./rate_limit.ts";

const TIMEOUT = 20 * SECOND;
const REQUESTS_PER_HOST = 4;
const MAX_PAGES = 200;
const MAX_PAGE_BYTES = 16 * 2 ** 20;
const MAX_ACCOUNT_BYTES = 64 * 2 ** 20;

export interface RepoRequest {
  did: string;
  collections: string[];
  /** Also ask whether the account is active. That is always asked when the listing fails. */
  wantsStatus: boolean;
}

export type RepoResult =
  & { status?: string }
  /** `complete` names the collections that were read to the end, the only ones in which absence means deletion. */
  & ({ records: RecordEvent[]; complete: string[] } | { error: string; retryAt?: number });

interface Host {
  lane: LimitFunction;
  /** Until then, requests fail at once with this, so that one struggling PDS ties nothing up. */
  resting?: { until: number; error: unknown };
}

export class RepoReader {
  readonly #hosts = new Map<string, Host>();

  constructor(readonly guardedFetch: GuardedFetch, readonly resolvePds: (did: string) => Promise<string>) {}

  async read({ did, collections, wantsStatus }: RepoRequest): Promise<RepoResult> {
    let pds: string | undefined;
    try {
      pds = await this.resolvePds(did);
      const listing = { records: [], complete: [], bytes: 0 };
      for (const collection of collections) await this.#list(pds, did, collection, listing);
      return { ...listing, status: wantsStatus ? await this.#status(pds, did) : undefined };
    } catch (error) {
      return {
        error: describeError(error),
        retryAt: retryTimeOf(error),
        status: pds && await this.#status(pds, did),
      };
    }
  }

  async #list(
    pds: string,
    did: string,
    collection: string,
    into: { records: RecordEvent[]; complete: string[]; bytes: number },
  ): Promise<void> {
    let isWhole = true;
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES && into.bytes < MAX_ACCOUNT_BYTES; page++) {
      const text = await this.#call(pds, "com.atproto.repo.listRecords", {
        repo: did,
        collection,
        limit: "100",
        ...cursor && { cursor },
      });
      into.bytes += text.length;
      const answer = requireObject(JSON.parse(text), "answer");
      if (!Array.isArray(answer.records)) throw new Error("The PDS's answer has no list of records");
      for (const entry of answer.records) {
        const record = readEntry(entry);
        if (record?.did === did && record.collection === collection) into.records.push(record);
        else isWhole = false;
      }
      if (answer.records.length === 0 || typeof answer.cursor !== "string" || answer.cursor === "") {
        if (isWhole) into.complete.push(collection);
        return;
      }
      if (answer.cursor === cursor) return;
      cursor = answer.cursor;
    }
  }

  async #status(pds: string, did: string): Promise<string | undefined> {
    try {
      const answer: JsonObject = JSON.parse(await this.#call(pds, "com.atproto.sync.getRepoStatus", { did }));
      return answer.did === did
        ? readStatus(answer.active === true ? "active" : answer.status, answer.active)
        : undefined;
    } catch {
      return undefined;
    }
  }

  #call(pds: string, method: string, params: Record<string, string>): Promise<string> {
    const host = this.#hosts.getOrInsertComputed(pds, () => ({ lane: pLimit(REQUESTS_PER_HOST) }));
    return host.lane(async () => {
      if (host.resting && host.resting.until > Date.now()) throw host.resting.error;
      const signal = AbortSignal.timeout(TIMEOUT);
      try {
        const response = await this.guardedFetch(`${pds}/xrpc/${method}?${new URLSearchParams(params)}`, {
          signal,
          maxBytes: MAX_PAGE_BYTES,
        });
        heedRateLimit(response);
        if (!response.ok) throw new Error(`The PDS answered ${method} with HTTP ${response.status}`);
        return await response.text();
      } catch (error) {
        if (error instanceof RateLimited) host.resting = { until: error.retryAt, error };
        else if (signal.aborted) host.resting = { until: Date.now() + TIMEOUT, error };
        throw error;
      }
    });
  }
}

function readEntry(entry: unknown): RecordEvent | undefined {
  try {
    return isObject(entry) ? readListedRecord(entry) : undefined;
  } catch (error) {
    if (error instanceof UnusableInput) return undefined;
    throw error;
  }
}
