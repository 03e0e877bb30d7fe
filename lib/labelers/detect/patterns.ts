/** Where a marker stands in its text, and the longer searches of the evidence table. */
import LOOKALIKES from "./english_lookalikes.json" with { type: "json" };
import { count, type Reading } from "./reading.ts";
import { GLUED_TEST, isAwkward, isHuddled, isMashed, mayBeAcronym } from "./shapes.ts";
import { ACCOUNT_WORDS, LOREM_WORDS, NON_ANSWERS, PLACEHOLDERS, THINGS_TESTED } from "./vocabulary.ts";
import { ADDRESS, EDGE, is, type Word } from "./words.ts";

const TAG_BREAK = /[()[\]{}<>|:【】]|\s[-–—/]+\s|[–—]/;
const FILLER =
  /^.{0,50}?lor[eu]m\s*ips[ou]m|ipsum dolor\b|dolor sit amet|consectetur adip|reader will be distracted/i;
const IDLE = /[aeiou]{4}|^[qweasdf]{5,}$|^\w\d*$/;
const SPELLED_WORDS = new Set(LOOKALIKES.mashed.split(" "));
const WORD_WITH_TEST = new RegExp(LOOKALIKES.glued.replaceAll(" ", "|"));

export const isUnknown = (word: Word): boolean =>
  is(word, "substance", "id") && !SPELLED_WORDS.has(word.folded) && !ADDRESS.test(word.raw);

/** It comes after nothing but small words: "I am just testing". */
export const opens = ({ before }: Word): boolean =>
  before === EDGE || (is(before, "filler", "chatter", "generic", "connector") && opens(before));

/** It comes before nothing but counters and app talk: "Alpha QA Org 2". */
export const closes = ({ after }: Word): boolean =>
  after === EDGE || ((is(after, "number", "software") || ACCOUNT_WORDS.has(after.folded)) && closes(after));

/** It describes the record itself: "test project", "cuenta de prueba". */
export const describesRecord = ({ before, after, gap }: Word, { kind }: Reading): boolean =>
  (is(after, "generic") && /^[ _-]?$/.test(after.gap)) ||
  (is(is(before, "connector") && kind !== "prose" ? before.before : before, "generic") &&
    /^[ _-]?$/.test(gap));

/** Its words make one name: "Espace-Dev", "Test & Trace". */
export const isJoined = ({ text }: Reading): boolean => /&|\p{Lu}\p{L}*-\p{Lu}\p{Ll}/u.test(text);

/** It is part of a longer name or phrase: "Citizens for a Test Ban". */
export const isWovenIn = ({ before, gap }: Word, r: Reading): boolean =>
  isJoined(r) || count(r, "connector") > 0 || TAG_BREAK.test(gap) || /^(the|an?|o)$/.test(before.folded);

/** Punctuation or capitals set it apart, and it is not the initials of the rest: "Oaks (dev)", "Oaks TEST". */
export function isTag(word: Word, { kind, text, substance }: Reading): boolean {
  const { raw, gap, before, after } = word;
  const isShouted = raw === "TEST" && /\p{Ll}/u.test(text);
  const isFirst = before === EDGE && (isShouted || TAG_BREAK.test(after.gap));
  if (kind === "prose") return isFirst && is(word, "marker");
  const isLast = (isShouted || TAG_BREAK.test(gap)) && (closes(word) || /^[)\]]/.test(after.gap));
  const initials = substance.map(({ folded }) => folded[0]).join("");
  return (isFirst || isLast) && !(mayBeAcronym(raw) && initials.includes(word.folded)) &&
    (!is(word, "weak", "homonym") ||
      /^(mock|fake|debug|temp|sample|example|ignore|delete)$/.test(word.folded));
}

export function filler({ text, words }: Reading): string | boolean {
  const latin = words.slice(0, 12).filter(({ folded }) => LOREM_WORDS.has(folded)).length;
  return FILLER.exec(text)?.[0] ?? (latin >= 3 && latin > Math.min(7, 0.7 * words.length));
}

/** Whether a word holds a marker that no English word or thing tested accounts for. */
export function hasGluedMarker({ raw, folded }: Word, r: Reading): boolean {
  const letters = folded.replace(/\d/g, "");
  const isGlued = /^Test\p{Lu}|\p{Ll}(Test|Demo|Dummy)(\d*|Project|Org)$|^\d+test$/u.test(raw) ||
    (GLUED_TEST.test(letters) && !WORD_WITH_TEST.test(letters));
  return isGlued && !count(r, "form", "connector") && !THINGS_TESTED.has(letters.replace(/test.*/, ""));
}

const isNoise = (w: Word): boolean => isUnknown(w) && (isAwkward(w) || isHuddled(w) || IDLE.test(w.folded));

/** A throwaway name is often a real one, and so is a throwaway description, but seldom both in one record. */
export const saysNothing = (heading: Reading, prose: Reading[]): boolean =>
  [heading, ...prose].every(({ words }) => words.every((w) => !is(w, "substance") || isNoise(w))) &&
  prose.some(({ phrase }) => phrase && !NON_ANSWERS.has(phrase)) &&
  prose.every((r) => count(heading, "software") + count(r, "software") < 2);

/** The first mashed word, if such words are most of the text. Half a text of plain words settles it. */
export function mashedWord({ words }: Reading): Word | undefined {
  const size = (some: Word[]): number => some.reduce((sum, { raw }) => sum + Math.min(raw.length, 24), 0);
  const counts = (w: Word): boolean => !is(w, "number", "form", "generic") && !PLACEHOLDERS.has(w.folded);
  const awkward: Word[] = [];
  let toGo = size(words) / 2;
  for (const word of words) {
    if (isUnknown(word) && (isAwkward(word) || isMashed(word))) awkward.push(word);
    else if (counts(word) && (toGo -= size([word])) < 0) return undefined;
  }
  const mashed = awkward.length >= 3 ? awkward : awkward.filter(isMashed);
  const rest = words.filter((word) => counts(word) && !mashed.includes(word));
  // One awkward word beside a plain one is more often a surname.
  const isSurname = mashed.length === 1 && rest.length > 0 && /^\p{Lu}/u.test(mashed[0]?.raw ?? "");
  return size(mashed) > size(rest) && !isSurname ? mashed[0] : undefined;
}
