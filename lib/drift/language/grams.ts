/** Compares texts by their runs of four characters, which forgives endings, typos and joined hashtags. */
import { proseOf } from "./prose.ts";
import { isUnspaced, type Token, tokenize } from "./tokens.ts";
import { vocabularyFor } from "./vocabulary.ts";

const GRAM = 4;
const UNSPACED_GRAM = 2;
const MOST_GRAMS = 400;
/** A run that this many texts hold finds nothing by itself, and is only weighed. */
const MOST_POSTINGS = 200;
/** Imagined texts, which keep the weights even while there are few real ones. */
const PRIOR_TEXTS = 20;
const SHORTLIST = 8;

/** The words of a text, without those that only frame a claim. */
export function contentWords(text: string): Token[] {
  const tokens = tokenize(proseOf(text.replaceAll("#", " ")));
  const vocabulary = vocabularyFor(tokens, []);
  return tokens.filter((_, at) => vocabulary.phraseAt(tokens, at)?.words.length !== 1);
}

export function gramsOf(text: string): Set<string> {
  const grams = new Set<string>();
  for (const { text: word } of contentWords(text)) {
    const [padded, length] = isUnspaced(word) ? [word, UNSPACED_GRAM] : [` ${word} `, GRAM];
    for (let at = 0; at <= Math.max(0, padded.length - length) && grams.size < MOST_GRAMS; at++) {
      grams.add(padded.slice(at, at + length));
    }
  }
  return grams;
}

/** Texts by id, ranked against another by a cosine in which rarer runs weigh more. */
export class GramIndex {
  readonly #postings = new Map<string, number[]>();
  readonly #grams = new Map<number, string[]>();

  get size(): number {
    return this.#grams.size;
  }

  add(id: number, text: string): void {
    const grams = [...gramsOf(text)];
    this.#grams.set(id, grams);
    for (const gram of grams) this.#postings.getOrInsertComputed(gram, () => []).push(id);
  }

  remove(id: number): void {
    for (const gram of this.#grams.get(id) ?? []) {
      const ids = this.#postings.get(gram) ?? [];
      ids.splice(ids.indexOf(id), 1);
    }
    this.#grams.delete(id);
  }

  /** From 0 to 1. */
  score(id: number, grams: Set<string>): number {
    let shared = 0, own = 0, other = 0;
    for (const gram of grams) other += this.#weightOf(gram);
    for (const gram of this.#grams.get(id) ?? []) {
      const weight = this.#weightOf(gram);
      own += weight;
      if (grams.has(gram)) shared += weight;
    }
    return shared && Math.min(1, shared / Math.sqrt(own * other));
  }

  /** The few closest, the best first. */
  closest(grams: Set<string>): { id: number; score: number }[] {
    const rough = new Map<number, number>();
    for (const gram of grams) {
      const ids = this.#postings.get(gram);
      if (!ids || ids.length > MOST_POSTINGS) continue;
      const weight = this.#weightOf(gram);
      for (const id of ids) rough.set(id, (rough.get(id) ?? 0) + weight);
    }
    let best = 0;
    for (const shared of rough.values()) best = Math.max(best, shared);
    return [...rough].filter(([, shared]) => shared >= best / 2)
      .map(([id, shared]) => ({ id, score: shared / Math.sqrt(this.#grams.get(id)?.length ?? 1) }))
      .sort(byScore).slice(0, SHORTLIST).map(({ id }) => ({ id, score: this.score(id, grams) })).sort(
        byScore,
      );
  }

  #weightOf(gram: string): number {
    // A run that no text holds tells no more than one that a single text does.
    return Math.log((this.size + PRIOR_TEXTS) / Math.max(1, this.#postings.get(gram)?.length ?? 0));
  }
}

function byScore(one: { score: number }, other: { score: number }): number {
  return other.score - one.score;
}
