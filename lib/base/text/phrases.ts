import { fold } from "./clean.ts";
import { UNSPACED } from "./measure.ts";

/** Han characters and Hangul syllables, for which folding is slow and changes nothing. */
const NOTHING_TO_FOLD = /[\u4e00-\u9fff\uac00-\ud7a3]/;
const PATTERNS = new WeakMap<readonly string[], RegExp>();

/**
 * Where a text holds any of the phrases as whole words, whatever its case, accents and punctuation.
 * Each phrase is folded already, and has only letters, digits and single spaces.
 */
export function findPhrases(text: string, phrases: readonly string[]): { start: number; end: number }[] {
  if (phrases.length === 0) return [];
  let folded = "";
  const origins: number[] = [];
  for (const { 0: character, index } of text.matchAll(/./gsu)) {
    folded += NOTHING_TO_FOLD.test(character) ? character : fold(character);
    while (origins.length < folded.length) origins.push(index);
  }
  if (!PATTERNS.has(phrases)) PATTERNS.set(phrases, patternOf(phrases));
  return [...folded.matchAll(PATTERNS.get(phrases) as RegExp)].map(({ 0: found, index }) => ({
    start: origins[index] ?? 0,
    end: origins[index + found.length] ?? text.length,
  }));
}

function patternOf(phrases: readonly string[]): RegExp {
  const anyOf = (isUnspaced: boolean): string =>
    phrases.filter((phrase) => UNSPACED.test(phrase) === isUnspaced).sort((a, b) => b.length - a.length)
      .map((phrase) => phrase.replaceAll(" ", "[\\s\\p{P}]{0,3}")).join("|") || "(?!)";
  // A script without spaces has no word boundaries to respect, and gives one to its neighbours.
  const letter = `[[\\p{L}\\p{M}]--${UNSPACED.source}]`;
  return new RegExp(`(?<!${letter})(?:${anyOf(false)})(?!${letter})|${anyOf(true)}`, "gv");
}
