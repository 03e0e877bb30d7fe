/** Finds the members that share rare terms with a claim, in a time that does not grow with their number. */
import { identityOf } from "./signature.ts";

/** A common term lists only its latest members. The others are found through their rarer terms. */
const MAX_POSTINGS = 32;
/** Imagined founders, which keep the weights even while there are few real ones. */
const PRIOR_FOUNDERS = 100;
/** A member whose rough cosine is lower is not worth an exact comparison. */
const MIN_ESTIMATE = 0.25;
const NO_SLOTS: number[] = [];
const LOG_OF_NEXT = Float64Array.from({ length: 4096 }, (_, count) => Math.log(count + 1));
const COUNTER_MASK = 2 ** 20 - 1;
/** Side by side for each slot: its own weight when added, the weight shared with a claim, and that claim's turn. */
const [OWN, SHARED, TURN, PER_SLOT] = [0, 1, 2, 3];

export class TermIndex {
  readonly #postings = new Map<number, number[]>();
  /** How many founders hold each term. Counting founders, not posts, keeps a viral claim's words rare. */
  readonly #counts = new Uint32Array(COUNTER_MASK + 1);
  readonly #scores: Float32Array;
  #turn = 0;
  #size = 0;
  #logSize = Math.log(PRIOR_FOUNDERS);

  constructor(slots: number) {
    this.#scores = new Float32Array(PER_SLOT * slots);
  }

  weightOf(term: number): number {
    const count = this.#counts[identityOf(term) & COUNTER_MASK]!;
    const rarity = this.#logSize - (LOG_OF_NEXT[count] ?? Math.log(count + 1));
    return rarity > 0.01 ? rarity * Math.sqrt(rarity) : 0.001;
  }

  /** Counts a founder's terms in or out of the weights. */
  weigh(terms: number[], change: 1 | -1): void {
    this.#logSize = Math.log((this.#size += change) + PRIOR_FOUNDERS);
    for (const term of terms) this.#counts[identityOf(term) & COUNTER_MASK]! += change;
  }

  add(slot: number, terms: number[]): void {
    this.#scores[PER_SLOT * slot + OWN] = terms.reduce((total, term) => total + this.weightOf(term), 0);
    for (const term of terms) this.#list(slot, term);
  }

  /** Puts a member back on the lists that it has dropped off. */
  relist(slot: number, terms: number[]): void {
    for (const term of terms) {
      if (!this.#postings.get(identityOf(term))?.includes(slot)) this.#list(slot, term);
    }
  }

  remove(slot: number, terms: number[]): void {
    for (const term of terms) {
      const slots = this.#postings.get(identityOf(term)) ?? [];
      const at = slots.indexOf(slot);
      if (at >= 0) slots.splice(at, 1);
      if (slots.length === 0) this.#postings.delete(identityOf(term));
    }
  }

  /** The slots that look most similar to the terms, best first. */
  candidates(terms: number[], limit: number): number[] {
    const scores = this.#scores;
    // Single precision counts exactly up to here.
    const turn = this.#turn = this.#turn % 2 ** 24 + 1;
    const weights = terms.map((term) => this.weightOf(term));
    const needed = MIN_ESTIMATE ** 2 * weights.reduce((total, weight) => total + weight, 0);
    const promising = new Set<number>();
    for (let at = 0; at < terms.length; at++) {
      for (const slot of this.#postings.get(identityOf(terms[at]!)) ?? NO_SLOTS) {
        const place = PER_SLOT * slot;
        const shared = weights[at]! + (scores[place + TURN] === turn ? scores[place + SHARED]! : 0);
        scores[place + TURN] = turn;
        scores[place + SHARED] = shared;
        if (shared * shared >= needed * scores[place + OWN]!) promising.add(slot);
      }
    }
    const estimate = (slot: number): number =>
      scores[PER_SLOT * slot + SHARED]! ** 2 / scores[PER_SLOT * slot + OWN]!;
    return [...promising].sort((one, other) => estimate(other) - estimate(one)).slice(0, limit);
  }

  #list(slot: number, term: number): void {
    const slots = this.#postings.get(identityOf(term));
    if (!slots) this.#postings.set(identityOf(term), [slot]);
    else if (slots.push(slot) > MAX_POSTINGS) slots.shift();
  }
}
