/** Splits a text into words and gives each its role. */
import { fold } from "@/lib/base/text/clean.ts";
import {
  EVERYDAY_NOUNS,
  GLUED_FILLERS,
  KANA_GRAMMAR,
  PHRASES_WITH_OBJECTS,
  type Role,
  ROLES,
  THINGS_FOR_TESTING,
  THINGS_TESTED,
} from "./vocabulary.ts";

export interface Word {
  /** As written. */
  raw: string;
  folded: string;
  /** `id` is a generated identifier or timestamp; `substance` is any word outside the vocabulary. */
  role: Role | "number" | "id" | "substance";
  /** The characters between this word and the one before. */
  gap: string;
}

/** A UUID or a timestamp; a run of Han, or of hiragana; or any other word. */
const TOKEN = new RegExp(
  String.raw`(?<generated>[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d[T ]\d\d:\d\d[\d:.]*Z?)|` +
    String
      .raw`(?<han>\p{Script=Han}+)|(?<kana>\p{Script=Hiragana}+)|[[\p{L}\p{N}]--\p{Script=Han}--\p{Script=Hiragana}][[\p{L}\p{M}\p{N}]--\p{Script=Han}--\p{Script=Hiragana}]*`,
  "gv",
);
const LONGEST_PHRASE = 4;
const LONGEST_GLUED_WORD = 48;
const CASE_OR_DIGIT_BOUNDARY =
  /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\D)(?=\d)|(?<=\d)(?=\D)/u;

export function isMarker({ role }: Word): boolean {
  return role === "decisive" || role === "marker" || role === "trying" || role === "environment" ||
    role === "weak";
}

/** Undoes width and decoration, but keeps case and accents: "Testő" is not "test". */
export function normalize(text: string): string {
  return text.normalize("NFKC").replace(/[\u0640\p{Default_Ignorable_Code_Point}]/gu, "").trim();
}

export function splitCompound(raw: string): string[] {
  return raw.split(CASE_OR_DIGIT_BOUNDARY);
}

export function readWords(normalized: string): Word[] {
  const words: Word[] = [];
  let end = 0;
  for (const { 0: raw, index, groups } of normalized.matchAll(TOKEN)) {
    const gap = normalized.slice(end, index);
    if (groups?.generated) words.push({ raw, folded: raw, gap, role: "id" });
    else if (groups?.han) words.push(...splitHan(raw, gap));
    else if (groups?.kana) {
      words.push({
        ...word(raw, gap),
        role: ROLES.get(fold(raw)) ?? (KANA_GRAMMAR.test(raw) ? "chatter" : "substance"),
      });
    } else if (isQuantity(raw, normalized.slice(index + raw.length))) {
      words.push({ raw, folded: raw, gap, role: "number" });
    } else words.push(...unglue(word(raw, gap)));
    end = index + raw.length;
  }
  return joinPhrases(words);
}

/** Whether the words beside it give a marker its everyday meaning. */
export function isLiteral(words: Word[], index: number): boolean {
  const [before, marker, after] = [words[index - 1], words[index], words[index + 1]];
  const inOnePhrase = (later: Word | undefined): boolean => /^[ -]?$/.test(later?.gap ?? "");
  const object = /connector|filler/.test(after?.role ?? "") ? words[index + 2] : after;
  return (inOnePhrase(marker) && THINGS_TESTED.has(before?.folded ?? "")) ||
    (inOnePhrase(after) && THINGS_FOR_TESTING.has(after?.folded ?? "")) ||
    ((marker?.role === "trying" || object !== after) && THINGS_TESTED.has(object?.folded ?? "")) ||
    (PHRASES_WITH_OBJECTS.has(marker?.folded ?? "") && hasObject(words, index)) ||
    (marker?.role === "marker" && after?.role === "connector" && object?.role === "substance" &&
      /^\p{Lu}{3,5}$/u.test(object.raw)) ||
    (EVERYDAY_NOUNS.has(marker?.folded ?? "") && isEverydayText(words));
}

/** Whether its clause goes on to a word of substance, as in "do not use pesticides". */
function hasObject(words: Word[], index: number): boolean {
  const next = words.slice(index + 1).find(({ role, gap }) =>
    gap !== " " || !/connector|filler|chatter/.test(role)
  );
  return next?.gap === " " && next.role === "substance";
}

/** Several words, none of them about records, software or testing. */
function isEverydayText(words: Word[]): boolean {
  return words.length > 1 &&
    words.every(({ role }) => /weak|chatter|filler|connector|form|substance/.test(role));
}

/** A round number, or one that counts something, is too long for a year but is no generated id. */
function isQuantity(raw: string, following: string): boolean {
  return /^[1-9]\d{5,8}$/.test(raw) && (raw.endsWith("000") || /^ \p{L}/u.test(following));
}

function word(raw: string, gap: string): Word {
  const folded = fold(raw);
  // "teeest" and "testtt" are still the marker.
  const isStretchedMarker = /(\p{L})\1/u.test(folded) &&
    ROLES.get(folded.replace(/(\p{L})\1+/gu, "$1")) === "marker";
  const role = ROLES.get(folded) ?? (isStretchedMarker ? "marker" : shapeOf(raw));
  // Capitals that do not spell a marker outright are initials, not a slip of the fingers.
  const isInitials = role === "marker" && /^[A-Z]{3,4}$/.test(raw) && !/^(TEST|DEMO)$/.test(raw);
  return { raw, folded, gap, role: isInitials ? "substance" : role };
}

/** Han has no spaces. Known words are picked out, and the rest is taken two characters at a time. */
function splitHan(run: string, gap: string): Word[] {
  const words: Word[] = [];
  const knownAt = (at: number): string | undefined =>
    [4, 3, 2, 1].map((length) => run.slice(at, at + length)).find((piece) => ROLES.has(piece));
  for (let at = 0; at < run.length;) {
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
    for (let start = 0; start < end && !reached[end]; start++) {
      const [before, piece] = [reached[start], text.slice(start, end)];
      if (before && canBeGlued(piece)) reached[end] = [...before, piece];
    }
  }
  return reached[text.length];
}

function canBeGlued(piece: string): boolean {
  const role = ROLES.get(piece);
  if (role === undefined || role === "filler" || role === "chatter") {
    return GLUED_FILLERS.has(piece) || (role !== undefined && /^\p{Script=Hangul}+$/u.test(piece));
  }
  const isShortLatin = /^[a-z]{1,3}$/.test(piece) && !["org", "ngo", "dev"].includes(piece);
  return role !== "connector" && !isShortLatin;
}

function joinPhrases(words: Word[]): Word[] {
  const joined: Word[] = [];
  for (let index = 0; index < words.length; index++) {
    let best = words[index] as Word;
    let { raw, folded } = best;
    const start = index;
    for (const [offset, next] of words.slice(start + 1, start + LONGEST_PHRASE).entries()) {
      raw += next.gap + next.raw;
      folded += ` ${next.folded}`;
      const role = ROLES.get(folded);
      if (role) [best, index] = [{ raw, folded, role, gap: best.gap }, start + offset + 1];
    }
    joined.push(best);
  }
  return joined;
}
