/** Splits a text into words and gives each its role. */
import { fold } from "@/lib/text/clean.ts";
import { GLUED_FILLERS, type Role, ROLES, THINGS_FOR_TESTING, THINGS_TESTED } from "./vocabulary.ts";

export interface Word {
  /** As written. */
  raw: string;
  folded: string;
  /** `id` is a generated identifier or timestamp; `substance` is any word outside the vocabulary. */
  role: Role | "number" | "id" | "substance";
  /** The characters between this word and the one before. */
  gap: string;
}

const LONGEST_PHRASE = 4;
const LONGEST_GLUED_WORD = 48;
const CASE_OR_DIGIT_BOUNDARY =
  /(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})|(?<=\D)(?=\d)|(?<=\d)(?=\D)/u;

export function isMarker({ role }: Word): boolean {
  return role === "decisive" || role === "marker" || role === "environment" || role === "weak";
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
  for (const { 0: raw, index } of normalized.matchAll(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)) {
    words.push(...unglue(word(raw, normalized.slice(end, index))));
    end = index + raw.length;
  }
  return joinPhrases(words);
}

/** Whether the words beside it give a marker its everyday meaning. */
export function isLiteral(words: Word[], index: number): boolean {
  const [before, after] = [words[index - 1], words[index + 1]];
  const inOnePhrase = (later: Word | undefined): boolean => /^[ -]$/.test(later?.gap ?? "");
  return (inOnePhrase(words[index]) && THINGS_TESTED.has(before?.folded ?? "")) ||
    (inOnePhrase(after) && THINGS_FOR_TESTING.has(after?.folded ?? ""));
}

function word(raw: string, gap: string): Word {
  const folded = fold(raw);
  return { raw, folded, gap, role: ROLES.get(folded) ?? shapeOf(raw) };
}

function shapeOf(raw: string): Word["role"] {
  if (/^\p{N}+$/u.test(raw)) return raw.length >= 6 ? "id" : "number";
  const switches = raw.match(/[a-z]\d|\d(?=[a-z])/g)?.length ?? 0;
  const isId = /^[a-z\d]{7,}$/.test(raw) && switches >= 3 &&
    !/[a-z]*[aeiou][g-z][aeiou]|web3/.test(raw.slice(0, 64));
  return isId ? "id" : "substance";
}

/** Splits "MyTestOrg", "test123" and "testorg", but only if every part is a known word. */
function unglue(whole: Word): Word[] {
  if (whole.role !== "substance" || whole.raw.length > LONGEST_GLUED_WORD) return [whole];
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
  if (role === undefined || role === "filler") return GLUED_FILLERS.has(piece);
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
