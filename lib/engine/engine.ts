import pLimit from "p-limit";
import { type Clock, systemClock } from "@/lib/base/clock.ts";
import type { Config } from "@/lib/config/load.ts";
import { answerRequests, hasOpenRequests } from "@/lib/engine/commands/requests.ts";
import { type Assembly, createContext, type EngineContext } from "@/lib/engine/context/context.ts";
import { BatchMustSplit } from "@/lib/engine/context/isolation.ts";
import { judgeNext } from "@/lib/engine/decide/judge_due.ts";
import { pacingDelay } from "@/lib/engine/decide/pacing.ts";
import { settleStaged, WaveForecast } from "@/lib/engine/decide/waves.ts";
import { applyLookups, applyPdsResult } from "@/lib/engine/facts/apply_lookups.ts";
import { settleInherited } from "@/lib/engine/facts/inherited.ts";
import { markAll, markAllIfRulesChanged, markWithheldIfModeChanged } from "@/lib/engine/facts/marking.ts";
import { hostFor } from "@/lib/engine/facts/plugin_host.ts";
import { Scrubber } from "@/lib/engine/facts/scrubber.ts";
import { Scribe } from "@/lib/engine/ledger/scribe.ts";
import type { Signer } from "@/lib/protocol/labels/signer.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import { nextReviewAt, takeReviews } from "@/lib/store/decisions/reviews.ts";
import { countWithheld } from "@/lib/store/decisions/withheld.ts";
import { restartBackfill } from "@/lib/store/facts/discovery.ts";
import { syncAllBy } from "@/lib/store/facts/sync_schedule.ts";
import { headSeq, raiseSeqFloor } from "@/lib/store/labels/log.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { tidyLog } from "@/lib/store/sqlite/log_upkeep.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";
import type { WipePages } from "@/lib/store/sqlite/page_wiper.ts";

/** A batch ends at either limit: soon enough that an arriving event is not kept waiting, late enough to share a commit. */
const JUDGE_BATCH = 1000;
const JUDGE_SLICE_MS = 500;

const QUIET_AFTER_MS = 1000;

/** Staged changes are looked at this often. */
const RETRY_MS = 250;

/** Every write to the database, as one transaction at a time. It has no timers and no network. */
export class Engine {
  onCommit: (commit: { hasLabels: boolean }) => void = () => {};
  onFailure: (error: unknown) => void = () => {};
  readonly #oneAtATime = pLimit(1);
  readonly #scrubber: Scrubber;
  #lastPdsAnswerAt = -Infinity;
  #nextSettlingAt = 0;
  #lastCommitAt = -Infinity;

  /** Brings the database in line with the identity, the key and the settings. */
  static async open(
    db: Database,
    config: Config,
    signer: Signer,
    parts: Assembly & { clock?: Clock; wipePages?: WipePages },
  ): Promise<Engine> {
    const { DID, isLocalIdentity } = config;
    const scribe = await Scribe.open(
      db,
      { DID, isLocalIdentity, signer },
      (parts.clock ?? systemClock).wall(),
    );
    const context = await scribe.write(() => {
      raiseSeqFloor(db, config.LABEL_SEQ_FLOOR);
      const context = createContext(db, config, parts);
      context.due.resume();
      settleInherited(context);
      if (scribe.replaced) { for (const labeler of context.labelers) markAll(context, labeler, "identity"); }
      markAllIfRulesChanged(context);
      markWithheldIfModeChanged(context);
      rescheduleListings(context);
      const isEnabled = context.labelers.includes(parts.plugin.labeler);
      context.pluginWriter = parts.plugin.attach(hostFor(context), { isEnabled });
      context.pluginWriter?.start();
      return context;
    });
    for (const { name } of context.labelers) {
      if (countWithheld(db, { state: "staged", labeler: name }) > 0) {
        context.stagedSince.set(name, context.clock.steady());
      }
    }
    return new Engine(context, scribe, new Scrubber(context, parts.wipePages));
  }

  private constructor(readonly context: EngineContext, readonly scribe: Scribe, scrubber: Scrubber) {
    this.#scrubber = scrubber;
  }

  get signer(): Signer {
    return this.scribe.signatory.signer;
  }

  /** Runs `work` in a transaction, and signs the labels and receipts that it added before committing. */
  write<T>(work: (context: EngineContext) => T): Promise<T> {
    return this.#oneAtATime(() => this.#commit(work));
  }

  /**
   * Like `write`, for work that can be run twice and whose items fail alone. A savepoint copies every page that its
   * item touches, and failures are rare, so the work is first tried with none.
   */
  writeBatch<T>(work: (context: EngineContext) => T): Promise<T> {
    const inOnePiece = (context: EngineContext): T => {
      context.isInOnePiece = true;
      try {
        return work(context);
      } finally {
        context.isInOnePiece = false;
      }
    };
    return this.#oneAtATime(() =>
      this.#commit(inOnePiece).catch((error) => {
        if (error instanceof BatchMustSplit) return this.#commit(work);
        throw error;
      })
    );
  }

  storePdsResults(results: PdsResult[]): Promise<void> {
    return this.writeBatch((context) => {
      if (results.some((result) => "url" in result)) this.#lastPdsAnswerAt = context.clock.steady();
      applyLookups(context, results, applyPdsResult, ({ did }, error) => ({ did, error }));
    });
  }

  /** Judges one batch of the subjects that are due, and clears the files of what was purged. */
  async judge(): Promise<void> {
    if (hasOpenRequests(this.context.db)) await this.write(answerRequests);
    await this.writeBatch((context) => {
      const { db, due, clock } = context;
      for (const key of takeReviews(db, clock.wall(), JUDGE_BATCH)) due.mark({ ...key, cause: "time" });
      this.#judgeBatch();
      this.#nextSettlingAt = clock.steady() + RETRY_MS;
      settleStaged(context);
      due.forgetTurnsIfIdle();
    });
    await this.#oneAtATime(() => this.#scrubber.scrub());
  }

  /** For a spare moment. */
  tidyLog(): Promise<void> {
    return this.#oneAtATime(() => {
      const { db, clock } = this.context;
      // A pass learns from the log which pages were written behind it.
      if (!this.#scrubber.isInPass) {
        tidyLog(db, { isQuiet: clock.steady() - this.#lastCommitAt >= QUIET_AFTER_MS });
      }
    });
  }

  /** Milliseconds until `judge` has something to do: zero or less if it has now, `Infinity` if never. */
  timeUntilDue(): number {
    const { db, due, clock, stagedSince } = this.context;
    if (hasOpenRequests(db)) return 0;
    const waitOver = Math.max(due.nextDueAt({ awaitingPds: true }), this.#pdsWaitEndsAt());
    const nextDue = Math.min(due.nextDueAt({ awaitingPds: false }), waitOver);
    return Math.min(
      Math.max(nextDue - clock.steady(), pacingDelay(this.context)),
      nextReviewAt(db) - clock.wall(),
      this.#scrubber.dueAt - clock.steady(),
      (stagedSince.size > 0 ? this.#nextSettlingAt : Infinity) - clock.steady(),
    );
  }

  /** How long the subject at the head of the queue is past its time. Waiting for pacing is not being late. */
  overdueMs(): number {
    const { due, clock, config } = this.context;
    return config.LABELER_PACING ? 0 : Math.max(0, clock.steady() - due.nextDueAt({ awaitingPds: false }));
  }

  /** Closes the database once the writes under way have ended. */
  close(): Promise<void> {
    return this.#oneAtATime(() => this.context.db.close());
  }

  async #commit<T>(work: (context: EngineContext) => T): Promise<T> {
    const { context } = this;
    const [seq, staged, tally] = [headSeq(context.db), [...context.stagedSince], { ...context.tally }];
    const result = await this.scribe.write(() => work(context)).catch((error) => {
      for (const [labeler, since] of staged) context.stagedSince.set(labeler, since);
      context.tally = tally;
      context.pluginWriter?.forgetUncommitted();
      if (!(error instanceof BatchMustSplit)) this.onFailure(error);
      throw error;
    });
    this.#lastCommitAt = context.clock.steady();
    this.onCommit({ hasLabels: headSeq(context.db) > seq });
    return result;
  }

  #judgeBatch(): void {
    const { context } = this;
    const { due, clock } = context;
    const waves = new WaveForecast(context);
    const deadline = clock.steady() + JUDGE_SLICE_MS;
    for (const awaitingPds of clock.steady() >= this.#pdsWaitEndsAt() ? [false, true] : [false]) {
      const items = due.take(JUDGE_BATCH, { awaitingPds });
      while (items.length > 0) {
        if (clock.steady() > deadline || pacingDelay(context) > 0) return;
        judgeNext(context, items, { mayWait: !awaitingPds, waves });
        this.scribe.signAhead();
      }
    }
  }

  /** While look-ups are being answered, a subject is only queueing behind a backfill, and keeps waiting. */
  #pdsWaitEndsAt(): number {
    return this.#lastPdsAnswerAt + this.context.config.PDS_WAIT_MS;
  }
}

/** A shorter interval takes effect at once, and a newly enabled labeler needs every account's records. */
function rescheduleListings({ db, config, clock }: EngineContext): void {
  if (writeMeta(db, "labelers", config.LABELERS.toSorted().join())) restartBackfill(db);
  if (
    config.RECONCILE_INTERVAL_MS > 0 && writeMeta(db, "reconcile_interval", `${config.RECONCILE_INTERVAL_MS}`)
  ) {
    syncAllBy(db, clock.wall() + config.RECONCILE_INTERVAL_MS);
  }
}
