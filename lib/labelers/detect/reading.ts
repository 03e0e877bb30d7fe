/** Reads one text of a record into what the evidence looks at. */
import { findPhrases } from "@/lib/base/text/phrases.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { repeatedLength } from "./shapes.ts";
import { PHRASES_WITH_OBJECTS, THINGS_FOR_TESTING, THINGS_TESTED } from "./vocabulary.ts";
import { is, isMarker, isOutspoken, readWords, type Word } from "./words.ts";

/** A `name` is an organization's, a `title` is an activity's, and `prose` is a summary or description. */
export type TextKind = "name" | "title" | "prose";
export type OwnWords = Pick<Rules, "TEST_MARKER_WORDS" | "TEST_ALLOWED_WORDS">;

export interface Reading {
  kind: TextKind;
  text: string;
  words: Word[];
  /** Its folded words, with a space between them. */
  phrase: string;
  /** Suspicious words that their neighbours do not explain. */
  markers: Word[];
  substance: Word[];
  /** Its words start with capitals, as people write a name and not a remark. */
  isProperName: boolean;
  /** The first of the operator's marker words in it. */
  ownMarker: string | undefined;
  /** How many letters it says over and over. */
  repeated: number;
}

/** Junk shows early. Reading no further keeps the cost the same for a text of any size. */
const [LONGEST_TEXT, LONGEST_WORDED] = [1500, 600];
const EDITOR_MARKUP = /<\/?(p|br|div|span|strong|em|h\d) ?\/?>|&nbsp;/g;

/** "E2E" and "do not use" mean the same beside a river or a garden, so they take no topic. */
const isTopic = (word: Word, second: Word): boolean =>
  /^[ -]?$/.test(second.gap) && (!is(word, "decisive") || word.folded.includes("test"));
const isObject = (word: Word): boolean =>
  word.gap === " " &&
  (is(word, "substance") || (is(word, "connector", "filler", "chatter") && isObject(word.after)));
const isTestingService = ({ folded, before, after }: Word): boolean =>
  /^test(s|ing)$/.test(folded) && after.raw === "for" && isObject(after.after) &&
  (is(before, "software") || /^(e2e|unit|user|smoke)$/.test(before.folded));

/** What gives a marker its everyday meaning. Each is named by an example, which runs as a test. */
export const EVERYDAY_SENSES: Record<string, (word: Word) => boolean> = {
  "soil test": (word) => isTopic(word, word) && THINGS_TESTED.has(word.before.folded),
  "test kitchen": (word) => isTopic(word, word.after) && THINGS_FOR_TESTING.has(word.after.folded),
  "E2E encryption": ({ after }) => /^(encrypt|verifiab|framework|tool)/.test(after.folded),
  "unit testing for Move": (word) => [word, word.after].some(isTestingService),
  "testing water": (word) => is(word, "trying") && THINGS_TESTED.has(word.after.folded),
  "test for HIV": ({ after }) => is(after, "connector", "filler") && THINGS_TESTED.has(after.after.folded),
  "test and treat": ({ after }) => /^(and|your)$/.test(after.folded) && isObject(after.after),
  "make and test pots": ({ raw, before, after }) => raw === "test" && before.raw === "and" && isObject(after),
  "game tester": ({ folded, before }) => folded === "tester" && is(before, "connector", "substance"),
  "do not use pesticides": ({ folded, after }) => PHRASES_WITH_OBJECTS.has(folded) && isObject(after),
};
const hasEverydaySense = (word: Word): boolean => Object.values(EVERYDAY_SENSES).some((fits) => fits(word));

export const count = ({ words }: Reading, ...roles: Word["role"][]): number =>
  words.filter(({ role }) => roles.includes(role)).length;

export function read(kind: TextKind, written: string, own: OwnWords): Reading {
  // Width and decoration are undone, but not accents: "Testő" is not "test". One character can become 18.
  let text = written.slice(0, LONGEST_TEXT).normalize("NFKC").slice(0, LONGEST_TEXT)
    .replace(/[\u0640\p{Default_Ignorable_Code_Point}]/gu, "").replace(EDITOR_MARKUP, " ").trim();
  for (const { start, end } of findPhrases(text, own.TEST_ALLOWED_WORDS).reverse()) {
    text = `${text.slice(0, start)}Allowed${text.slice(end)}`;
  }
  const [marked] = findPhrases(text, own.TEST_MARKER_WORDS);
  const ownMarker = marked && text.slice(marked.start, marked.end);
  const words = readWords(text.slice(0, LONGEST_WORDED));
  for (const word of words.filter(isMarker).filter(hasEverydaySense)) word.role = "substance";
  const markers = words.filter(isMarker);
  const cased = words.filter((word) => !is(word, "connector", "id") && /^[\p{Lu}\p{Ll}]./u.test(word.raw));
  const isProperName = cased.filter(({ raw }) => /^\p{Lu}/u.test(raw)).length > 0.7 * cased.length;
  // Small talk and software talk are substance in a proper name, unless a marker shows what they are.
  const isTalk = (word: Word): boolean =>
    !isProperName || markers.some((m) => isOutspoken(m) && (is(word, "software") || is(m.after, "generic")));
  const substance = words.filter((w) => is(w, "substance") || (is(w, "chatter", "software") && !isTalk(w)));
  const phrase = words.map(({ folded }) => folded).join(" ");
  const repeated = repeatedLength(text);
  return { kind, text, words, phrase, markers, substance, isProperName, ownMarker, repeated };
}
