/** Splits a text into words and gives each its role. */
import { fold } from "@/lib/base/text/clean.ts";
import { GLUED_FILLERS, KANA_GRAMMAR, type Role, ROLES } from "./vocabulary.ts";

export interface Word {
  /** As written. */
  raw: string;
  folded: string;
  /** An `id` was generated, an `address` is a link or wallet, and `substance` is any word outside the vocabulary. */
  role: Role | "number" | "id" | "address" | "substance";
  /** The characters between this word and the one before. */
  gap: string;
}

const SPACED = String.raw`--\p{Script=Han}--\p{Script=Hiragana}`;
const TOKEN = new RegExp(
  [
    String.raw`(?<id>[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*Z?)`,
    String.raw`(?<address>https?://[!-~]+|0x[\da-fA-F]{20,}|(?<!\w)@\w+)`,
    // The end of a domain name is like a legal form: "kelp.dev" names no environment.
    String.raw`(?<form>(?<=\w\.)(?:org|com|net|io|xyz|dev|app|eth|ai|me)\b)`,
    String.raw`(?<number>\d{1,2} ?(?:[ap]m|[AP]M)\b|[1-9]\d{2,5}000\b|[1-9]\d{5,8}(?= \p{L}))`,
    String.raw`(?<han>\p{Script=Han}+)|(?<kana>\p{Script=Hiragana}+)`,
    String.raw`[[\p{L}\p{N}]${SPACED}][[\p{L}\p{M}\p{N}]${SPACED}]*`,
  ].join("|"),
  "gv",
);
const ROLES_BY_SHAPE = ["id", "address", "form", "number"] as const;
/** The first words of the vocabulary's phrases. */
const PHRASE_OPENERS = new Set(
  [...ROLES.keys()].flatMap((key) => key.includes(" ") ? key.split(" ", 1) : []),
);
const MOST_WORDS = 80;
const LONGEST_PHRASE = 4;
const LONGEST_GLUED_WORD = 32;
const LONGEST_PIECE = 16;
const CASE_OR_DIGIT_BOUNDARY =
  /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\D)(?=\d)|(?<=\d)(?=\D)/u;

export function is(word: Word | undefined, ...roles: Word["role"][]): boolean {
  return word !== undefined && roles.includes(word.role);
}

export function isMarker(word: Word): boolean {
  return is(word, "decisive", "marker", "trying", "environment", "weak", "homonym");
}

export function splitCompound(raw: string): string[] {
  return raw.split(CASE_OR_DIGIT_BOUNDARY);
}

export function readWords(normalized: string): Word[] {
  const words: Word[] = [];
  let end = 0;
  for (const { 0: raw, index, groups } of normalized.matchAll(TOKEN)) {
    const gap = normalized.slice(end, index);
    const role = ROLES_BY_SHAPE.find((shape) => groups?.[shape]);
    if (role) words.push({ raw, folded: raw, gap, role });
    else if (groups?.han) words.push(...splitHan(raw, gap));
    else if (groups?.kana) words.push(word(raw, gap, KANA_GRAMMAR.test(raw) ? "chatter" : "substance"));
    else words.push(...unglue(word(raw, gap)));
    end = index + raw.length;
    if (words.length >= MOST_WORDS) break;
  }
  return joinPhrases(words);
}

function word(raw: string, gap: string, otherwise?: Word["role"]): Word {
  const folded = fold(raw);
  // "teeest" and "testtt" are still the marker.
  const unstretched = /(\p{L})\1/u.test(folded) && folded.replace(/(\p{L})\1+/gu, "$1");
  const isStretchedMarker = unstretched && (unstretched === "testing" || ROLES.get(unstretched) === "marker");
  const role = ROLES.get(folded) ?? (isStretchedMarker ? "marker" : otherwise ?? shapeOf(raw));
  // Capitals that do not spell a marker outright are initials, not a slip of the fingers.
  const isInitials = role === "marker" && /^[A-Z]{3,4}$/.test(raw) && !/^(TEST|DEMO)$/.test(raw);
  return { raw, folded, gap, role: isInitials ? "substance" : role };
}

/** Han has no spaces. Known words are picked out, and the rest is taken two characters at a time. */
function splitHan(run: string, gap: string): Word[] {
  const words: Word[] = [];
  const knownAt = (at: number): string | undefined =>
    [4, 3, 2, 1].map((length) => run.slice(at, at + length)).find((piece) => ROLES.has(piece));
  for (let at = 0; at < run.length && words.length < MOST_WORDS;) {
    const piece = knownAt(at) ?? run.slice(at, (knownAt(at + 1)?.length ?? 0) > 1 ? at + 1 : at + 2);
    words.push(word(piece, at === 0 ? gap : ""));
    at += piece.length;
  }
  return words;
}

function shapeOf(raw: string): Word["role"] {
  if (/^\p{N}+$/u.test(raw)) return raw.length >= 6 ? "id" : "number";
  const switches = raw.match(/[a-z]\d|\d(?=[a-z])/gi)?.length ?? 0;
  const isSpeakable = /[a-z]*[aeiou][g-z][aeiou]|web3/i.test(raw.slice(0, 64));
  const isId = /^(?:[a-z\d]{6,}|[A-Z\d]{8,})$/.test(raw) && switches >= (/[iou]/i.test(raw) ? 3 : 2) &&
    !isSpeakable;
  return isId ? "id" : "substance";
}

/** Splits "MyTestOrg", "test123" and "testorg", but only if every part is a known word. */
function unglue(whole: Word): Word[] {
  if (whole.role !== "substance" || whole.raw.length > LONGEST_GLUED_WORD) return [whole];
  const [, stem, id] = /^([a-z]{4,}?)((?=[a-f]*\d)[\da-f]{8,})$/i.exec(whole.raw) ?? [];
  if (stem && id) return [...unglue(word(stem, whole.gap)), { ...word(id, ""), role: "id" }];
  const parts = splitCompound(whole.raw).flatMap((raw) => {
    const part = word(raw, "");
    return part.role === "substance"
      ? segment(part.folded)?.map((piece) => word(piece, "")) ?? [part]
      : [part];
  });
  const isKnown = parts.every(({ role, raw }) => role !== "substance" || /^[A-Z]$/.test(raw)) &&
    parts.some((part) => isMarker(part) || part.role === "generic");
  return isKnown ? parts.map((part, index) => index === 0 ? { ...part, gap: whole.gap } : part) : [whole];
}

function segment(text: string): string[] | undefined {
  const reached: (string[] | undefined)[] = [[]];
  for (let end = 1; end <= text.length; end++) {
    for (let start = Math.max(0, end - LONGEST_PIECE); start < end && !reached[end]; start++) {
      const before = reached[start];
      if (before && canBeGlued(text.slice(start, end))) reached[end] = [...before, text.slice(start, end)];
    }
  }
  return reached[text.length];
}

function canBeGlued(piece: string): boolean {
  const role = ROLES.get(piece);
  if (role === undefined || role === "filler" || role === "chatter") {
    return GLUED_FILLERS.has(piece) || (role !== undefined && /^\p{Script=Hangul}+$/u.test(piece));
  }
  const isShortLatin = /^[a-z]{1,3}$/.test(piece) && !["org", "ngo", "dev", "app"].includes(piece);
  return role !== "connector" && !isShortLatin;
}

function joinPhrases(words: Word[]): Word[] {
  const joined: Word[] = [];
  for (let index = 0; index < words.length; index++) {
    let best = words[index] as Word;
    let { raw, folded } = best;
    const start = index;
    const following = PHRASE_OPENERS.has(folded) ? words.slice(start + 1, start + LONGEST_PHRASE) : [];
    for (const [offset, next] of following.entries()) {
      raw += next.gap + next.raw;
      folded += ` ${next.folded}`;
      const role = ROLES.get(folded);
      if (role) [best, index] = [{ raw, folded, role, gap: best.gap }, start + offset + 1];
    }
    joined.push(best);
  }
  return joined;
}
