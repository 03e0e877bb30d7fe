/** Finds the founders that share rare terms with a claim, in a time that does not grow with their number. */

/** A common term lists only its latest founders. The others are found through their rarer terms. */
const MAX_POSTINGS = 32;
/** Imagined founders, which keep the weights even while there are few real ones. */
const PRIOR_FOUNDERS = 100;
/** A founder whose rough cosine is lower is not worth an exact comparison. */
const MIN_ESTIMATE = 0.2;
const NO_SLOTS: number[] = [];
const LOG_OF_NEXT = Float64Array.from({ length: 4096 }, (_, count) => Math.log(count + 1));
const COUNTER_MASK = 2 ** 20 - 1;

export class TermIndex {
  readonly #postings = new Map<number, number[]>();
  /** How many founders hold each term. Counting founders, not posts, keeps a viral claim's words rare. */
  readonly #counts = new Uint32Array(COUNTER_MASK + 1);
  /** Side by side for each slot: the weight shared with the claim in hand, and its own weight when added. */
  readonly #scores: Float32Array;
  #size = 0;
  #logSize = Math.log(PRIOR_FOUNDERS);

  constructor(slots: number) {
    this.#scores = new Float32Array(2 * slots);
  }

  weightOf(term: number): number {
    const count = this.#counts[term >> 1 & COUNTER_MASK]!;
    const rarity = this.#logSize - (LOG_OF_NEXT[count] ?? Math.log(count + 1));
    return rarity > 0.01 ? rarity * Math.sqrt(rarity) : 0.001;
  }

  add(slot: number, terms: number[]): void {
    this.#logSize = Math.log(++this.#size + PRIOR_FOUNDERS);
    for (const term of terms) this.#counts[term >> 1 & COUNTER_MASK]!++;
    this.#scores[2 * slot + 1] = terms.reduce((total, term) => total + this.weightOf(term), 0);
    this.relist(slot, terms);
  }

  /** Puts a founder back on the lists that it has dropped off. */
  relist(slot: number, terms: number[]): void {
    for (const term of terms) {
      const slots = this.#postings.get(term >> 1);
      if (!slots) this.#postings.set(term >> 1, [slot]);
      else if (!slots.includes(slot) && slots.push(slot) > MAX_POSTINGS) slots.shift();
    }
  }

  remove(slot: number, terms: number[]): void {
    this.#logSize = Math.log(--this.#size + PRIOR_FOUNDERS);
    for (const term of terms) {
      this.#counts[term >> 1 & COUNTER_MASK]!--;
      const slots = this.#postings.get(term >> 1) ?? [];
      const at = slots.indexOf(slot);
      if (at >= 0) slots.splice(at, 1);
      if (slots.length === 0) this.#postings.delete(term >> 1);
    }
  }

  /** The slots that look most similar to the terms, best first. */
  candidates(terms: number[], limit: number): number[] {
    const scores = this.#scores;
    const seen: number[] = [];
    let total = 0;
    for (const term of terms) {
      const weight = this.weightOf(term);
      total += weight;
      for (const slot of this.#postings.get(term >> 1) ?? NO_SLOTS) {
        if (scores[2 * slot] === 0) seen.push(slot);
        scores[2 * slot]! += weight;
      }
    }
    const promising: { slot: number; estimate: number }[] = [];
    for (const slot of seen) {
      const estimate = scores[2 * slot]! / Math.sqrt(total * scores[2 * slot + 1]!);
      if (estimate >= MIN_ESTIMATE) promising.push({ slot, estimate });
      scores[2 * slot] = 0;
    }
    return promising.sort((one, other) => other.estimate - one.estimate).slice(0, limit).map(({ slot }) =>
      slot
    );
  }
}
