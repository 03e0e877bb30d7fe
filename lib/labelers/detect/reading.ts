/** Reads one text of a record into what the evidence looks at. */
import { findPhrases } from "@/lib/base/text/phrases.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { repeatedLength } from "./shapes.ts";
import { EVERYDAY_NOUNS, PHRASES_WITH_OBJECTS, THINGS_FOR_TESTING, THINGS_TESTED } from "./vocabulary.ts";
import { is, isMarker, readWords, type Word } from "./words.ts";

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
  repeated: number | undefined;
}

/** Junk shows early. Reading no further keeps the cost the same for a text of any size. */
const LONGEST_TEXT = 1500;
const LONGEST_WORDED = 600;
const EDITOR_MARKUP = /<\/?(p|br|div|span|strong|em|h\d) ?\/?>|&nbsp;/g;

/** What gives the marker at `at` its everyday meaning. Each is named by an example, which runs as a test. */
export const EVERYDAY_SENSES: Record<string, (words: Word[], at: number) => boolean> = {
  "soil test": (words, at) =>
    takesTopic(words[at]) && follows(words[at]) && THINGS_TESTED.has(words[at - 1]?.folded ?? ""),
  "test kitchen": (words, at) =>
    takesTopic(words[at]) && follows(words[at + 1]) && THINGS_FOR_TESTING.has(words[at + 1]?.folded ?? ""),
  "E2E encryption": (words, at) => /^(encrypt|verifiab|framework|tool)/.test(words[at + 1]?.folded ?? ""),
  "testing water": (words, at) => is(words[at], "trying") && THINGS_TESTED.has(words[at + 1]?.folded ?? ""),
  "test for HIV": (words, at) =>
    is(words[at + 1], "connector", "filler") && THINGS_TESTED.has(words[at + 2]?.folded ?? ""),
  "to test solar pumps": (words, at) =>
    words[at - 1]?.folded === "to" && THINGS_TESTED.has(words[at + 1]?.folded ?? ""),
  "test and treat": (words, at) =>
    is(words[at], "marker") && follows(words[at + 1]) && /^(and|your)$/.test(words[at + 1]?.folded ?? "") &&
    is(words[at + 2], "substance", "software"),
  "game tester": (words, at) => words[at]?.folded === "tester" && is(words[at - 1], "connector", "substance"),
  "demo of my song": (words, at) => words[at]?.folded === "demo" && words[at + 1]?.folded === "of",
  "do not use pesticides": (words, at) => {
    const next = words.slice(at + 1).find((word) =>
      word.gap !== " " || !is(word, "connector", "filler", "chatter")
    );
    return PHRASES_WITH_OBJECTS.has(words[at]?.folded ?? "") && next?.gap === " " && is(next, "substance");
  },
  "no more trash": (words, at) =>
    EVERYDAY_NOUNS.has(words[at]?.folded ?? "") && words.length > 1 &&
    words.every((word) => is(word, "weak", "homonym", "chatter", "filler", "connector", "form", "substance")),
};

/** "E2E" and "do not use" mean the same beside a river or a garden. */
function takesTopic(word: Word | undefined): boolean {
  return !is(word, "decisive") || /test/.test(word?.folded ?? "");
}

function follows(word: Word | undefined): boolean {
  return /^[ -]?$/.test(word?.gap ?? "");
}

export function read(kind: TextKind, written: string, own: OwnWords): Reading {
  // Width and decoration are undone, but not accents: "Testő" is not "test". One character can become 18.
  let text = written.slice(0, LONGEST_TEXT).normalize("NFKC").slice(0, LONGEST_TEXT)
    .replace(/[\u0640\p{Default_Ignorable_Code_Point}]/gu, "").replace(EDITOR_MARKUP, " ").trim();
  for (const { start, end } of findPhrases(text, own.TEST_ALLOWED_WORDS).reverse()) {
    text = `${text.slice(0, start)}Allowed${text.slice(end)}`;
  }
  const [marked] = findPhrases(text, own.TEST_MARKER_WORDS);
  const words = readWords(text.slice(0, LONGEST_WORDED));
  const senses = Object.values(EVERYDAY_SENSES);
  const markers = words.filter((word, at) =>
    isMarker(word) && !senses.some((explains) => explains(words, at))
  );
  const cased = words.filter((word) => !is(word, "connector", "id") && /^[\p{Lu}\p{Ll}]./u.test(word.raw));
  const isProperName = cased.length > 0 &&
    cased.filter(({ raw }) => /^\p{Lu}/u.test(raw)).length >= 0.7 * cased.length;
  const substance = words.filter((word) =>
    is(word, "substance", "address") || (isMarker(word) && !markers.includes(word)) ||
    (isProperName && (is(word, "chatter") || (is(word, "software") && !markers.some(isOutspoken))))
  );
  const phrase = words.map(({ folded }) => folded).join(" ");
  const ownMarker = marked && text.slice(marked.start, marked.end);
  return {
    kind,
    text,
    words,
    phrase,
    markers,
    substance,
    isProperName,
    ownMarker,
    repeated: repeatedLength(text),
  };
}

/** A word that is about testing wherever it stands, though perhaps about a real test. */
export function isOutspoken(word: Word): boolean {
  return is(word, "decisive", "marker", "trying");
}
