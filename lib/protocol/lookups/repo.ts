/** Asks an account's PDS for its status and its records. */
import { isValidTid } from "@atproto/syntax";
import pLimit, { type LimitFunction } from "p-limit";
import { deadlineIn, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { isObject, type JsonObject, parseOr } from "@/lib/base/json.ts";
import {
  admit,
  readListedRecord,
  readStatus,
  type RecordAddress,
  type RecordEvent,
  requireObject,
  UnusableInput,
} from "@/lib/protocol/events/events.ts";
import { readingOf } from "@/lib/protocol/events/reading.ts";
import { type GuardedFetch, TooLong } from "./guarded_fetch.ts";
import type { AccountIdentity, PdsResult } from "./identity.ts";
import { heedRateLimit, RateLimited, retryTimeOf } from "./rate_limit.ts";

const TIMEOUT = 20 * SECOND;
const REQUESTS_PER_HOST = 4;
const SMALL_PAGE = 3;
const MAX_PAGES = 200;
const MAX_PAGE_BYTES = 16 * 2 ** 20;
const MAX_ACCOUNT_BYTES = 64 * 2 ** 20;

/** The status of an account that its PDS does not know. That PDS may have lost its data, so it is no deletion. */
export const MISSING = "missing";

export interface RepoRequest {
  did: string;
  collections: string[];
}

/** Each part is absent if it could not be learned. */
export interface RepoResult {
  identity?: AccountIdentity;
  /** On the word of the account's PDS or, for `deleted`, of the relay or the directory. */
  status?: string;
  /** Asked before the records were, so they are at least this new. */
  rev?: string;
  records?: RecordEvent[];
  /** The collections that were read to the end, the only ones in which absence means deletion. */
  complete?: string[];
  error?: string;
  retryAt?: number;
}

/** The bounded reading, or `null` for a record that is not there. */
export type RecordResult = { value: JsonObject | null } | { error: string; isInactive?: boolean };

export interface RepoWays {
  guardedFetch: GuardedFetch;
  identityOf(did: string): Promise<PdsResult>;
  isDeletedAtRelay(did: string): Promise<boolean>;
}

/** The PDS answered, with an error. */
class PdsRefusal extends Error {
  constructor(method: string, status: number, readonly code: unknown) {
    super(`The PDS answered ${method} with HTTP ${status}`);
  }
}

interface Host {
  lane: LimitFunction;
  /** Under way or waiting. */
  calls: number;
  /** Until then, requests fail at once with this, so that one struggling PDS ties nothing up. */
  resting?: { until: number; error: unknown };
}

export class RepoReader {
  readonly #hosts = new Map<string, Host>();

  constructor(readonly ways: RepoWays) {}

  /** Never rejects. */
  async read({ did, collections }: RepoRequest): Promise<RepoResult> {
    const identity = await this.ways.identityOf(did);
    if ("error" in identity) return identity.isTombstoned ? { status: "deleted" } : { error: identity.error };
    const known = { identity, ...await this.#status(identity.url, did) };
    if (known.status && known.status !== "active") return known;
    try {
      const listing = { records: [], complete: [], bytes: 0 };
      for (const collection of collections) await this.#list(identity.url, did, collection, listing);
      return { ...known, records: listing.records, complete: listing.complete };
    } catch (error) {
      return { ...known, error: describeError(error), retryAt: retryTimeOf(error) };
    }
  }

  /** Never rejects. A record is not there on its PDS's own `RecordNotFound`, or once its account is deleted. */
  async readRecord({ did, collection, rkey }: RecordAddress): Promise<RecordResult> {
    const identity = await this.ways.identityOf(did);
    if ("error" in identity) return identity.isTombstoned ? { value: null } : { error: identity.error };
    try {
      const text = await this.#call(identity.url, "com.atproto.repo.getRecord", {
        repo: did,
        collection,
        rkey,
      });
      return {
        value: readingOf(requireObject(requireObject(JSON.parse(text), "answer").value, "value")).reading,
      };
    } catch (error) {
      const code = error instanceof PdsRefusal && error.code;
      if (code === "RecordNotFound") return { value: null };
      const { status = "active" } = code === false ? {} : await this.#status(identity.url, did);
      if (status === "deleted") return { value: null };
      return { error: describeError(error), isInactive: status !== "active" };
    }
  }

  async #list(
    pds: string,
    did: string,
    collection: string,
    into: { records: RecordEvent[]; complete: string[]; bytes: number },
  ): Promise<void> {
    let isWhole = true;
    let limit = 100;
    let cursor: string | undefined;
    for (let page = 0; page < MAX_PAGES && into.bytes < MAX_ACCOUNT_BYTES; page++) {
      const ask = (): Promise<string> =>
        this.#call(pds, "com.atproto.repo.listRecords", {
          repo: did,
          collection,
          limit: `${limit}`,
          ...cursor && { cursor },
        });
      // A hundred large records do not fit in one answer, but a few do.
      const text = await ask().catch((error) => {
        if (!(error instanceof TooLong)) throw error;
        limit = SMALL_PAGE;
        return ask();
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

  async #status(pds: string, did: string): Promise<Pick<RepoResult, "status" | "rev">> {
    try {
      const answer: JsonObject = JSON.parse(await this.#call(pds, "com.atproto.sync.getRepoStatus", { did }));
      if (answer.did !== did || typeof answer.active !== "boolean") return {};
      if (!answer.active) {
        return { status: readStatus(answer.status === "active" ? undefined : answer.status, false) };
      }
      return {
        status: "active",
        rev: typeof answer.rev === "string" && isValidTid(answer.rev) ? answer.rev : undefined,
      };
    } catch (error) {
      if (!(error instanceof PdsRefusal && error.code === "RepoNotFound")) return {};
      return { status: await this.ways.isDeletedAtRelay(did) ? "deleted" : MISSING };
    }
  }

  #call(pds: string, method: string, params: Record<string, string>): Promise<string> {
    const host = this.#hosts.getOrInsertComputed(pds, () => ({ lane: pLimit(REQUESTS_PER_HOST), calls: 0 }));
    host.calls++;
    return host.lane(async () => {
      if (host.resting && host.resting.until > Date.now()) throw host.resting.error;
      using deadline = deadlineIn(TIMEOUT);
      const { signal } = deadline;
      try {
        const response = await this.ways.guardedFetch(
          `${pds}/xrpc/${method}?${new URLSearchParams(params)}`,
          {
            signal,
            maxBytes: MAX_PAGE_BYTES,
          },
        );
        heedRateLimit(response);
        const text = await response.text();
        if (response.ok) return text;
        throw new PdsRefusal(
          method,
          response.status,
          response.status < 500 && parseOr<JsonObject>(text, {}).error,
        );
      } catch (error) {
        if (error instanceof RateLimited) host.resting = { until: error.retryAt, error };
        else if (signal.aborted) host.resting = { until: Date.now() + TIMEOUT, error };
        throw error;
      }
    }).finally(() => {
      // Anyone can name a PDS, so one is remembered only while it is busy or resting.
      if (--host.calls === 0 && (host.resting?.until ?? 0) <= Date.now()) this.#hosts.delete(pds);
    });
  }
}

function readEntry(entry: unknown): RecordEvent | undefined {
  try {
    return isObject(entry) ? admit(readListedRecord(entry)) : undefined;
  } catch (error) {
    if (error instanceof UnusableInput) return undefined;
    throw error;
  }
}
