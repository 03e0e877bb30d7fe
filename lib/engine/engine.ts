import pLimit from "p-limit";
import { type Clock, systemClock } from "@/lib/clock.ts";
import { type Config, rulesOf } from "@/lib/config/load.ts";
import { nextReviewAt, subjectsOfLabeler, takeReviews } from "@/lib/decide/subjects.ts";
import { type PdsResult, storePdsResult } from "@/lib/facts/accounts.ts";
import { DueQueue } from "@/lib/facts/due.ts";
import { subjectsInRecords } from "@/lib/facts/gather.ts";
import { enabledLabelers } from "@/lib/judge/registry.ts";
import { headSeq, labelsAfter, raiseSeqFloor, signLabels } from "@/lib/labels/log.ts";
import type { Signer } from "@/lib/labels/signer.ts";
import { storeRules } from "@/lib/ledger/ledger.ts";
import type { SourceEvent } from "@/lib/source/events.ts";
import type { Database } from "@/lib/store/database.ts";
import { writeMeta } from "@/lib/store/meta.ts";
import { claimForDid } from "@/lib/store/open.ts";
import { applyEvent, type EventOutcome, markAccount } from "./apply_event.ts";
import type { EngineContext } from "./context.ts";
import { judgeDue } from "./judge_due.ts";

/** Small enough that an arriving event is not kept waiting, large enough to share the cost of a commit. */
const JUDGE_BATCH = 250;

export interface EngineOptions {
  clock?: Clock;
  /** Called after a commit that added labels. */
  onLabels?(): void;
}

/** Every write to the database, as one transaction at a time. It has no timers and no network. */
export class Engine {
  readonly context: EngineContext;
  readonly #oneAtATime = pLimit(1);
  #lastPdsAnswerAt = -Infinity;

  constructor(db: Database, config: Config, readonly signer: Signer, readonly options: EngineOptions = {}) {
    const clock = options.clock ?? systemClock;
    this.context = db.transaction(() => {
      claimForDid(db, config.DID);
      raiseSeqFloor(db, config.LABEL_SEQ_FLOOR);
      const rules = rulesOf(config);
      const due = new DueQueue(db, clock, config.SETTLE_MS);
      const context = {
        db,
        config,
        rules,
        configHash: storeRules(db, rules),
        labelers: enabledLabelers(config),
        due,
        clock,
      };
      due.resume();
      markAllIfRulesChanged(context);
      return context;
    });
  }

  /** Runs `work` in a transaction, and signs the labels that it added before committing. */
  write<T>(work: (context: EngineContext) => T | Promise<T>): Promise<T> {
    const { db } = this.context;
    return this.#oneAtATime(async () => {
      const head = headSeq(db);
      const result = await db.transactionAsync(async () => {
        const result = await work(this.context);
        await signLabels(db, this.signer, labelsAfter(db, head, -1));
        return result;
      });
      if (headSeq(db) > head) this.options.onLabels?.();
      return result;
    });
  }

  ingest(events: SourceEvent[]): Promise<EventOutcome[]> {
    return this.write((context) => events.map((event) => applyEvent(context, event)));
  }

  storePdsResults(results: PdsResult[]): Promise<void> {
    return this.write((context) => {
      for (const result of results) {
        if ("url" in result) this.#lastPdsAnswerAt = context.clock.steady();
        if (storePdsResult(context.db, result, context.clock.wall())) markAccount(context, result.did, "pds");
      }
    });
  }

  /** Judges one batch of the subjects that are due. */
  judge(): Promise<void> {
    return this.write((context) => {
      const { db, due, clock } = context;
      for (const key of takeReviews(db, clock.wall(), JUDGE_BATCH)) due.mark({ ...key, cause: "time" });
      for (const item of due.take(JUDGE_BATCH, { awaitingPds: false })) {
        judgeDue(context, item, { mayWait: true });
      }
      if (clock.steady() < this.#pdsWaitEndsAt()) return;
      for (const item of due.take(JUDGE_BATCH, { awaitingPds: true })) {
        judgeDue(context, item, { mayWait: false });
      }
    });
  }

  /** Milliseconds until `judge` has something to do: zero or less if it has now, `Infinity` if never. */
  timeUntilDue(): number {
    const { db, due, clock } = this.context;
    const waitOver = Math.max(due.nextDueAt({ awaitingPds: true }), this.#pdsWaitEndsAt());
    const nextDue = Math.min(due.nextDueAt({ awaitingPds: false }), waitOver);
    return Math.min(nextDue - clock.steady(), nextReviewAt(db) - clock.wall());
  }

  /** Closes the database once the writes under way have ended. */
  close(): Promise<void> {
    return this.#oneAtATime(() => this.context.db.close());
  }

  /** While look-ups are being answered, a subject is only queueing behind a backfill, and keeps waiting. */
  #pdsWaitEndsAt(): number {
    return this.#lastPdsAnswerAt + this.context.config.PDS_WAIT_MS;
  }
}

function markAllIfRulesChanged({ db, due, labelers, configHash }: EngineContext): void {
  for (const labeler of labelers) {
    if (!writeMeta(db, `rules:${labeler.name}`, `${labeler.ruleVersion}:${configHash}`)) continue;
    for (
      const subject of subjectsInRecords(db, labeler).union(new Set(subjectsOfLabeler(db, labeler.name)))
    ) {
      due.mark({ labeler: labeler.name, subject, cause: "rules" });
    }
  }
}
