import { singleLine } from "./clean.ts";

const HAN = /\p{Script=Han}/gu;
const SYLLABIC = /[\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/gu;
export const UNSPACED: RegExp =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}\p{Script=Tibetan}]/u;

/** No rubric tells longer texts apart, even if most of this is padding. */
export const LONGEST_MEASURED = 8000;

/** The text without what only makes it longer: spacing, invisible characters, and runs of one character or of symbols. */
function withoutPadding(text: string): string {
  const visible = singleLine(text).slice(0, LONGEST_MEASURED).replace(
    /[\p{Default_Ignorable_Code_Point}\u0640\u2800]/gu,
    "",
  );
  return singleLine(visible)
    .replace(/[^\p{L}\p{M}\p{N}]{5,}/gu, " ")
    .replace(/(\D)\1{3,}/gu, "$1")
    .replace(/(\p{M}{3})\p{M}+/gu, "$1")
    .trim();
}

/** About how many Latin letters it would take to say as much: a Han character counts 3, a kana or Hangul syllable 2. */
export function fairLength(text: string): number {
  const plain = withoutPadding(text);
  if (!/[\p{L}\p{N}]/u.test(plain)) return 0;
  return [...plain].length + 2 * (plain.match(HAN)?.length ?? 0) + (plain.match(SYLLABIC)?.length ?? 0);
}

export function hasSeveralWords(text: string): boolean {
  return withoutPadding(text).includes(" ") || UNSPACED.test(text);
}
