/** Turns text into words and numbers, dropping accents, emoji and links. */
import { fold } from "@/lib/base/text/clean.ts";
import { hashTerm } from "./hashing.ts";

/** Ten times the lexicon's 300 graphemes, so that an oversized record costs no more than a long one. */
export const MAX_TEXT_LENGTH = 3000;
const MAX_TOKENS = 300;
/** An unspaced script says in this many characters what others do in `MAX_TOKENS` words. */
const MAX_UNSPACED_LENGTH = 600;

export interface Token {
  /** In lower case. */
  text: string;
  /** For looking it up in a `WordMap`. */
  hash: number;
  /** It starts with a capital. */
  isCapital: boolean;
  /** What parts it from the token before. The first token has `LINE_BREAK`. */
  gap: number;
  isQuoted: boolean;
}

export const [NO_GAP, PAUSE, FULL_STOP, LINE_BREAK] = [0, 1, 2, 3];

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
/** Normalizing takes time in the square of a run of marks. */
const NOT_READ = /(?<=\p{M}{4})\p{M}|[\u0640\p{Default_Ignorable_Code_Point}]/gu;
const WITHIN_WORD = /['’‘ʼ`]|(?<=\b[a-z])\.(?=[a-z]\b)|(?<=n) (?=t\b)/gi;
const NUMBER_OR_MARK = '\\d+(?:[.,]\\d+)*|[,;:\\(\\)—–、.!?…。\\n\\|>•→"“”„«»「」]|(?<= )-(?= )';
const ASCII_TOKEN = new RegExp(`[a-zA-Z]+|${NUMBER_OR_MARK}`, "g");
const TOKEN = new RegExp(
  `[${UNSPACED}]+|\\p{L}(?<![${UNSPACED}])[[\\p{L}\\p{M}]--[${UNSPACED}]]*|${NUMBER_OR_MARK}`,
  "gv",
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`);
const QUOTATION_MARK = -1;
const MARKS = new Map(
  ([[",;:()、", PAUSE], [".!?…。", FULL_STOP], ["\n|>•→—–-", LINE_BREAK], [
    '"“”„«»「」',
    QUOTATION_MARK,
  ]] as const)
    .flatMap(([marks, gap]) => [...marks].map((mark): [string, number] => [mark, gap])),
);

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

/** Takes text without links. A stretch of unspaced script is one token. */
export function tokenize(prose: string): Token[] {
  const isAscii = !NOT_ASCII.test(prose);
  const plain = isAscii
    ? prose
    : prose.replace(EMOJI, " ").replace(NOT_READ, "").normalize("NFKC").slice(0, MAX_TEXT_LENGTH);
  const tokens: Token[] = [];
  let gap = LINE_BREAK, quotedFrom = -1, unspacedLeft = MAX_UNSPACED_LENGTH;
  for (const written of plain.replace(WITHIN_WORD, "").match(isAscii ? ASCII_TOKEN : TOKEN) ?? []) {
    const mark = written.length === 1 ? MARKS.get(written) : undefined;
    if (mark === QUOTATION_MARK) {
      // Words count as quoted only once the quotation is closed.
      if (quotedFrom >= 0) { for (const token of tokens.slice(quotedFrom)) token.isQuoted = true; }
      quotedFrom = quotedFrom < 0 ? tokens.length : -1;
    } else if (mark) gap = Math.max(gap, mark);
    else {
      const lower = written.toLowerCase();
      const text = isAscii ? lower : isUnspaced(written) ? written.slice(0, unspacedLeft) : fold(written);
      if (isUnspaced(text)) unspacedLeft -= text.length;
      const isCapital = lower.charCodeAt(0) !== written.charCodeAt(0);
      if (
        text && tokens.push({ text, hash: hashTerm(text), isCapital, gap, isQuoted: false }) === MAX_TOKENS
      ) break;
      gap = NO_GAP;
    }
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
