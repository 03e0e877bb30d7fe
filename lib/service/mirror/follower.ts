/** Copies the primary's label log, verifying each label, and knows whether the copy is behind. */
// @ts-types="@types/ws"
import { createWebSocketStream, WebSocket } from "ws";
import { backoff, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import { readFrame } from "@/lib/protocol/labels/frames.ts";
import { type Label, signedBytes } from "@/lib/protocol/labels/label.ts";
import { createVerifier, type Verifier } from "@/lib/protocol/labels/signer.ts";
import { didResolverFor, type ResolveDid } from "@/lib/protocol/lookups/identity.ts";
import { LedgerClient } from "@/lib/protocol/lookups/ledger_client.ts";
import { appendLabel, forgetAllLabels, headSeq, raiseSeqFloor } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const log = logger("mirror");

const COMPARE_INTERVAL = SECOND;
/** A stream that stays this many comparisons behind without moving is reconnected. */
const STALLED_AFTER = 15;

export class Follower {
  isBehind = true;
  problem: string | null = null;
  /** Labels of an identity before the primary's, which it imported, and which no key that can be found verifies. */
  skippedLabels = 0;
  readonly #resolveDid: ResolveDid;
  readonly #keys = new Map<string, { didKey: string; verify: Verifier }>();
  /** Earlier identities whose keys have been looked for on this connection. */
  readonly #earlier = new Set<string>();
  #socket: WebSocket | undefined;

  constructor(
    readonly db: Database,
    readonly settings: Settings,
    readonly upstream: string,
    readonly onLabels: () => void,
  ) {
    this.#resolveDid = didResolverFor(settings);
  }

  async followForever(signal: AbortSignal): Promise<void> {
    for (let failures = 1; !signal.aborted; failures++) {
      const before = headSeq(this.db);
      const problem = await this.#readStream(signal).then(
        () => "The primary closed the stream",
        describeError,
      );
      if (signal.aborted) return;
      if (problem !== this.problem) log.warn("The primary's stream ended", { problem });
      this.problem = problem;
      if (headSeq(this.db) > before) failures = 1;
      await pause(backoff(failures, 200, 10 * SECOND), signal);
    }
  }

  /** The copy is behind if it still lacks what the primary already had at the comparison before. */
  async compareForever(signal: AbortSignal): Promise<void> {
    let [target, lastHead, stalled] = [Infinity, 0, 0];
    while (!signal.aborted) {
      const head = headSeq(this.db);
      try {
        const { labels } = await this.#ask(
          `/xrpc/com.atproto.label.queryLabels?uriPatterns=*&limit=1&cursor=${head}`,
        );
        this.isBehind = labels.length > 0 && headSeq(this.db) < target;
        target = (await this.#ask("/health").catch(() => undefined))?.labelSeq ?? head + 1;
        stalled = this.isBehind && head === lastHead ? stalled + 1 : 0;
        if (stalled > 0 && stalled % STALLED_AFTER === 0) this.#socket?.terminate();
      } catch {
        // With the primary down nothing new is issued, so a copy that was whole stays in service.
      }
      lastHead = head;
      await pause(COMPARE_INTERVAL, signal);
    }
  }

  async #ask(path: string): Promise<{ labels: unknown[]; labelSeq?: number }> {
    const response = await fetch(this.upstream + path, { signal: AbortSignal.timeout(10 * SECOND) });
    const answer = await response.json();
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return answer;
  }

  async #readStream(signal: AbortSignal): Promise<void> {
    this.#earlier.clear();
    // A primary restarts to change its key, so a new connection is the moment to look.
    for (const src of this.#keys.keys()) await this.#refreshKey(src).catch(() => {});
    const url = `${this.upstream.replace(/^http/, "ws")}/xrpc/com.atproto.label.subscribeLabels?cursor=${
      headSeq(this.db)
    }`;
    const socket = this.#socket = new WebSocket(url, { handshakeTimeout: 10 * SECOND });
    socket.on("open", () => this.problem = null);
    for await (const message of createWebSocketStream(socket, { readableObjectMode: true, signal })) {
      const frame = readFrame(message);
      if (frame && "error" in frame) throw new Error(`The primary answered ${frame.error}`);
      if (!frame || frame.seq <= headSeq(this.db)) continue;
      const [label, ...others] = frame.labels;
      if (!label || others.length > 0) {
        throw new Error(`Message ${frame.seq} does not hold exactly one label`);
      }
      if (await this.#isValid(label)) {
        this.db.transaction(() => appendLabel(this.db, { ...label, seq: frame.seq }, 0));
      } else if (this.#earlier.has(label.src)) {
        this.skippedLabels++;
        raiseSeqFloor(this.db, frame.seq);
      } else throw new Error(`Label ${frame.seq} does not verify with the key of ${label.src}`);
      this.onLabels();
    }
  }

  async #isValid(label: Label): Promise<boolean> {
    const { src } = label;
    const isValid = async (): Promise<boolean> =>
      await this.#keys.get(src)?.verify(signedBytes(label), label.sig) ?? false;
    if (await isValid()) return true;
    if (this.#earlier.has(src)) return false;
    // A primary that does not say who it is gets no allowance.
    const own = await new LedgerClient(this.upstream).head().then(({ did }) => did, () => src);
    if (src !== own) this.#earlier.add(src);
    const hasNewKey = await this.#refreshKey(src).catch((error) => {
      if (src === own) throw error;
    });
    if (hasNewKey) throw new Error("The primary's key has changed, so its labels are copied again");
    return await isValid();
  }

  /** Returns true if the key has changed. The primary then signs its whole log again, so the copy is dropped. */
  async #refreshKey(src: string): Promise<boolean> {
    const known = this.#keys.get(src);
    const didKey = this.settings.UPSTREAM_KEY ?? labelKeyOf(await this.#resolveDid(src));
    if (!didKey || didKey === known?.didKey) return false;
    this.#keys.set(src, { didKey, verify: await createVerifier(didKey) });
    if (!known) return false;
    this.isBehind = true;
    this.skippedLabels = 0;
    forgetAllLabels(this.db);
    return true;
  }
}
