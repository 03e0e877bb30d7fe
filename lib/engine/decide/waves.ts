/**
 * The mass-change guard. A wave is the standing labels that change or go within one window, whatever the cause.
 * Changes that could be part of too large a wave are staged until its size is known, and then pass or are held together.
 */
import { commandLine } from "@/lib/base/advice.ts";
import { HOUR, MINUTE } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import {
  forgetChangesUpTo,
  labelledAndDue,
  labelledAndListing,
  subjectsInWave,
} from "@/lib/store/decisions/limits.ts";
import { countSubjects } from "@/lib/store/decisions/subjects.ts";
import { countWithheld, NO_LABEL, setWithheldState, stagedOf } from "@/lib/store/decisions/withheld.ts";
import type { SubjectKey } from "@/lib/store/facts/due.ts";

const SMALLEST_MASS_CHANGE = 50;
/** Withdrawals follow from listings, which arrive over time. They wait this long for the rest. */
const LONGEST_WAIT_FOR_LISTINGS = MINUTE;

/** The subjects of a wave. One account counts for at most half the limit against the others, so it cannot hold them up. */
class Wave {
  readonly #byAccount = new Map<string, Set<string>>();
  #total = 0;

  constructor(readonly limit: number, subjects: Iterable<string>) {
    for (const subject of subjects) this.add(subject);
  }

  add(subject: string): void {
    const own = this.#byAccount.getOrInsertComputed(splitUri(subject).did, () => new Set());
    if (!own.has(subject) && own.add(subject).size <= this.limit / 2) this.#total++;
  }

  isTooLargeFor(subject: string): boolean {
    this.add(subject);
    const own = this.#byAccount.get(splitUri(subject).did)?.size ?? 0;
    return this.#total + Math.max(0, own - Math.floor(this.limit / 2)) > this.limit;
  }
}

/** Counts once for a batch of subjects, which are all still in the queue when it starts. */
export class WaveForecast {
  readonly #waves = new Map<string, Wave>();

  constructor(readonly context: EngineContext) {}

  /** Whether the wave could grow too large, if all the labelled subjects that are about to be judged changed too. */
  mayBeTooLarge({ labeler, subject }: SubjectKey, { isWithdrawal }: { isWithdrawal: boolean }): boolean {
    if (this.context.config.LABELER_MASS_CHANGE_SHARE >= 1) return false;
    return this.#waves.getOrInsertComputed(
      `${labeler} ${isWithdrawal}`,
      () => this.#forecast(labeler, isWithdrawal),
    ).isTooLargeFor(subject);
  }

  #forecast(labeler: string, isWithdrawal: boolean): Wave {
    const { db, clock } = this.context;
    const sofar = subjectsSoFar(this.context, labeler);
    const withComing = (limit: number): string[] => [
      ...sofar,
      ...labelledAndDue(db, labeler, { markedBy: Number.MAX_SAFE_INTEGER, limit }),
      ...isWithdrawal ? labelledAndListing(db, labeler, { now: clock.wall(), limit }) : [],
    ];
    const few = withComing(SMALLEST_MASS_CHANGE);
    // If those are the whole wave, subjects are counted only as far as it takes to show that it is small.
    const enough = few.length - sofar.length < SMALLEST_MASS_CHANGE
      ? few.length + SMALLEST_MASS_CHANGE
      : Infinity;
    const limit = massChangeLimit(this.context, labeler, enough);
    return new Wave(limit, enough === Infinity ? withComing(2 * limit) : few);
  }
}

/** Once the rest of a wave has been judged, its changes go out together or are quarantined together. */
export function settleStaged(context: EngineContext): void {
  const { db, due, stagedSince } = context;
  for (const [labeler, since] of stagedSince) {
    if (isStillArriving(context, labeler, since)) continue;
    stagedSince.delete(labeler);
    const wave = new Wave(massChangeLimit(context, labeler), subjectsSoFar(context, labeler));
    let changes = 0;
    for (const { id, subject, cause } of stagedOf(db, labeler)) {
      const isMass = context.config.LABELER_MASS_CHANGE_SHARE < 1 && wave.isTooLargeFor(subject);
      changes += Number(isMass);
      setWithheldState(db, id, isMass ? "tripped" : "cleared");
      due.mark({ labeler, subject, cause });
    }
    if (changes > 0) {
      logger("gate").warn(
        `Many labels would change at once, so they were quarantined. See ${commandLine("quarantine list")}`,
        { labeler, changes },
      );
    }
  }
}

/** The start of the window in which changes and the uses of budgets are counted. */
export function windowStart({ config, clock }: EngineContext): number {
  return clock.wall() - config.LABELER_RULE_BUDGET_WINDOW_HOURS * HOUR;
}

function isStillArriving({ db, clock }: EngineContext, labeler: string, since: number): boolean {
  if (labelledAndDue(db, labeler, { markedBy: since, limit: 1 }).length > 0) return true;
  if (
    clock.steady() - since >= LONGEST_WAIT_FOR_LISTINGS ||
    countWithheld(db, { state: "staged", labeler, ruleId: NO_LABEL }) === 0
  ) return false;
  return labelledAndListing(db, labeler, { now: clock.wall(), limit: 1 }).length +
      labelledAndDue(db, labeler, { markedBy: Number.MAX_SAFE_INTEGER, limit: 1 }).length > 0;
}

function subjectsSoFar(context: EngineContext, labeler: string): string[] {
  forgetChangesUpTo(context.db, labeler, windowStart(context));
  return subjectsInWave(context.db, labeler);
}

/** A limit that is more than `enough` may be given as less, but not as less than that. */
function massChangeLimit({ db, config }: EngineContext, labeler: string, enough: number = Infinity): number {
  const share = config.LABELER_MASS_CHANGE_SHARE;
  const subjects = countSubjects(db, labeler, Math.ceil((enough + 1) / share));
  return Math.max(SMALLEST_MASS_CHANGE - 1, Math.floor(share * subjects));
}
