/** Splits a text into words and gives each its role. */
import { fold } from "@/lib/base/text/clean.ts";
import { GLUABLE, KANA_GRAMMAR, type Role, ROLES } from "./vocabulary.ts";

export interface Word {
  raw: string;
  folded: string;
  /** An `id` was generated, and `substance` is any word outside the vocabulary. */
  role: Role | "number" | "id" | "substance" | "edge";
  /** The characters between this word and the one before. */
  gap: string;
  before: Word;
  after: Word;
}

/** The neighbour of the first and last words. */
export const EDGE = { raw: "", folded: "", role: "edge", gap: "" } as Word;
EDGE.before = EDGE.after = EDGE;

const KNOWN = [...ROLES.keys()].sort((a, b) => b.length - a.length);
const KNOWN_HAN = KNOWN.filter((word) => /^\p{sc=Han}+$/u.test(word)).join("|");
const PHRASE_OPENERS = new Set(KNOWN.flatMap((key) => key.includes(" ") ? key.split(" ", 1) : []));
/** Most words start like no known one, and so need not be tried at every length. */
const START = 4;
const GLUABLE_STARTS = new Set([...GLUABLE].map((word) => word.slice(0, START)));
const UUID_OR_TIME = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*Z?/;
/** Links, wallets and handles, and the end of a domain name: "kelp.dev" names no environment. */
export const ADDRESS = /https?:\/\/[!-~]+|0x[\da-fA-F]{20,}|(?<!\w)@\w+|(?<=\w)\.(?:org|dev|app|eth|xyz)\b/;
const SPACED = /[[\p{L}\p{N}]--\p{sc=Han}--\p{sc=Hira}][[\p{L}\p{M}\p{N}]--\p{sc=Han}--\p{sc=Hira}]*/v;
/** Han has no spaces. Known words are picked out, and the rest is taken two characters at a time. */
const UNSPACED = String.raw`${KNOWN_HAN}|\p{sc=Han}(?:(?!${KNOWN_HAN})\p{sc=Han})?|\p{sc=Hira}+`;
const TOKEN = new RegExp(`${UUID_OR_TIME.source}|${ADDRESS.source}|${SPACED.source}|${UNSPACED}`, "gv");
const [MOST_WORDS, LONGEST_PHRASE, LONGEST_GLUED] = [80, 4, 32];

export const is = (word: Word, ...roles: Word["role"][]): boolean => roles.includes(word.role);
/** A word that is about testing wherever it stands, though perhaps about a real test. */
export const isOutspoken = (word: Word): boolean => is(word, "decisive", "marker", "trying");
export const isMarker = (word: Word): boolean =>
  isOutspoken(word) || is(word, "everyday", "environment", "weak", "homonym");

export function readWords(text: string): Word[] {
  const words: Word[] = [];
  TOKEN.lastIndex = 0;
  for (let end = 0, match; words.length < MOST_WORDS && (match = TOKEN.exec(text)); end = TOKEN.lastIndex) {
    words.push(...unglue(wordOf(match[0], text.slice(end, match.index))));
  }
  for (const [at, word] of words.entries()) {
    if (PHRASE_OPENERS.has(word.folded)) joinPhrase(word, words, at);
    word.before = words[at - 1] ?? EDGE;
    if (at > 0) word.before.after = word;
  }
  return words;
}

function wordOf(raw: string, gap: string): Word {
  const folded = fold(raw);
  return { raw, folded, role: ROLES.get(folded) ?? roleByShape(raw), gap, before: EDGE, after: EDGE };
}

function roleByShape(raw: string): Word["role"] {
  if (/^t+e+s+t+(i+n+g+)?$/i.test(raw)) return "marker";
  if (KANA_GRAMMAR.test(raw)) return "chatter";
  if (!/\p{N}/u.test(raw)) return "substance";
  if (/^\p{N}+([ap]m)?$/iu.test(raw)) return raw.length >= 10 ? "id" : "number";
  const switches = raw.match(/[a-z]\d|\d(?=[a-z])/gi)?.length ?? 0;
  const isRandom = switches >= (/[iou]/i.test(raw) ? 3 : 2) && /^([a-z\d]{6,}|[A-Z\d]{8,})$/.test(raw);
  return UUID_OR_TIME.test(raw) || (isRandom && !/[aeiou][g-z][aeiou]|web3/i.test(raw)) ? "id" : "substance";
}

/** Splits "MyTestOrg", "test123" and "testorg", but only if every part is a known word. */
function unglue(whole: Word): Word[] {
  const pieces = whole.role === "substance" && whole.raw.length <= LONGEST_GLUED && segment(whole.raw);
  const parts = (pieces || []).map((piece, at) => wordOf(piece, at === 0 ? whole.gap : ""));
  return parts.some((part) => isMarker(part) || is(part, "generic")) ? parts : [whole];
}

function segment(text: string): string[] | undefined {
  if (/^(\d[\da-f]*)?$/.test(text)) return text ? [text] : [];
  const mayBeLong = GLUABLE_STARTS.has(text.slice(0, START).toLowerCase());
  for (let end = mayBeLong ? text.length : Math.min(text.length, START - 1); end > 0; end--) {
    const rest = GLUABLE.has(text.slice(0, end).toLowerCase()) && segment(text.slice(end));
    if (rest) return [text.slice(0, end), ...rest];
  }
}

/** Makes one word of the longest phrase of the vocabulary that starts with `first`. */
function joinPhrase(first: Word, words: Word[], at: number): void {
  for (let length = LONGEST_PHRASE; length > 1; length--) {
    const folded = words.slice(at, at + length).map((word) => word.folded).join(" ");
    if (!ROLES.has(folded)) continue;
    const raw = first.raw + words.splice(at + 1, length - 1).map((word) => word.gap + word.raw).join("");
    return void Object.assign(first, { raw, folded, role: ROLES.get(folded) });
  }
}
