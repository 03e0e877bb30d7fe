/** Turns text into words and numbers, dropping case, accents, punctuation, emoji and links. */
import { fold } from "@/lib/base/text/clean.ts";

/** Ten times the lexicon's 300 graphemes, so that an oversized record costs no more than a long one. */
export const MAX_TEXT_LENGTH = 3000;

/** Scripts whose words are not parted by spaces. Korean joins them because its endings attach to words. */
const UNSPACED = "\\u0e01-\\u0e3a\\u0e40-\\u0e4e\\u0e81-\\u0ecd\\u1000-\\u103f\\u1780-\\u17d3\\u3005" +
  "\\u3041-\\u3096\\u30a1-\\u30fa\\u30fc\\u3400-\\u9fff\\uac00-\\ud7a3";

// The look-behind lets a bare host start only once in a run of characters, which keeps the search linear.
const LINK = new RegExp(
  `(?:https?://|(?<![a-z0-9])www\\.|(?<![\\w.-])[\\w.-]{1,253}\\.[a-z]{2,24}/)[^\\s${UNSPACED}]*`,
  "gi",
);
const MAY_HOLD_LINK = /\/|www\./i;
const NOT_ASCII = /[^\s!-~]/;
const EMOJI = /[\d#*]\ufe0f?\u20e3|[\p{Extended_Pictographic}\u{1f100}-\u{1f2ff}]/gu;
const WITHIN_WORD = /['’‘ʼ`]|(?<=\b[a-z])\.(?=[a-z]\b)|(?<=n) (?=t\b)/g;
const NUMBER = "\\d+(?:[.,]\\d+)*";
const ASCII_TOKEN = new RegExp(`[a-z]+|${NUMBER}`, "g");
const TOKEN = new RegExp(
  `[${UNSPACED}]+|\\p{L}(?<![${UNSPACED}])[[\\p{L}\\p{M}]--[${UNSPACED}]]*|${NUMBER}`,
  "gv",
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`);

export function linksIn(text: string): string[] {
  return MAY_HOLD_LINK.test(text) ? text.match(LINK) ?? [] : [];
}

export function withoutLinks(text: string): string {
  return MAY_HOLD_LINK.test(text) ? text.replace(LINK, " ") : text;
}

export function isUnspaced(token: string): boolean {
  return token.charCodeAt(0) > 0x0e00 && STARTS_UNSPACED.test(token);
}

export function isNumeral(token: string): boolean {
  return token.charCodeAt(0) <= 0x39;
}

/** Takes text without links. A stretch of unspaced script is one token, whatever punctuation it held. */
export function tokenize(prose: string): string[] {
  if (!NOT_ASCII.test(prose)) return prose.toLowerCase().replace(WITHIN_WORD, "").match(ASCII_TOKEN) ?? [];
  const tokens: string[] = [];
  let open = false;
  for (const token of fold(prose.replace(EMOJI, " ")).replace(WITHIN_WORD, "").match(TOKEN) ?? []) {
    const unspaced = isUnspaced(token);
    tokens.push(open && unspaced ? tokens.pop() + token : token);
    open = unspaced;
  }
  return tokens;
}

/** Reads `10,400`, `10.400` and `1.234,5`: a last group of three digits is thousands, any other a fraction. */
export function parseNumeral(token: string): number {
  const groups = token.split(/[.,]/, 8).map((group) => group.slice(0, 18));
  const last = groups.at(-1) ?? "";
  const whole = groups.length === 1 || (last.length === 3 && groups[0] !== "0");
  return Number(whole ? groups.join("") : `${groups.slice(0, -1).join("")}.${last}`);
}
