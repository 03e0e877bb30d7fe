/** The longer searches of the evidence table. Each returns the word that it found. */
import { abbreviates } from "@/lib/base/text/abbreviation.ts";
import { fold } from "@/lib/base/text/clean.ts";
import LOOKALIKES from "./english_lookalikes.json" with { type: "json" };
import { isOutspoken, type Reading } from "./reading.ts";
import { hasGluedTest, isAwkward, isHuddled, isMashed, mayBeAcronym } from "./shapes.ts";
import { ACCOUNT_WORDS, LOREM_WORDS, PLACEHOLDERS, ROLES, THINGS_TESTED } from "./vocabulary.ts";
import { is, splitCompound, type Word } from "./words.ts";

const SEGMENT_BREAK = /[()[\]{}<>|:【】]|\s[-–—/]+\s|[–—]/;
const FILLER =
  /^.{0,40}?lorem\s*ipsum|\bipsum\s+dolor\b|\bdolor\s+sit\s+amet\b|a reader will be distracted by/i;
const WEAK_TAG = /^(mock|fake|debug|temp|sample|example|ignore|delete|todo)$/;
const SPELLED_WORDS = new Set(LOOKALIKES.mashed.split(" "));
const WORD_WITH_TEST = new RegExp(`(${LOOKALIKES.glued.replaceAll(" ", "|")})`);

export function count({ words }: Reading, ...roles: Word["role"][]): number {
  return words.filter((word) => is(word, ...roles)).length;
}

/** A marker in the first or last part of a text, or in brackets of its own, with no substance beside it. */
export function tag({ kind, text, words, markers, substance }: Reading): Word | undefined {
  const parts: Word[][] = [];
  for (const word of words) {
    if (parts.length === 0 || SEGMENT_BREAK.test(word.gap)) parts.push([]);
    parts.at(-1)?.push(word);
  }
  const ends = parts.length < 2 ? [] : kind === "prose" ? [parts[0]] : [parts[0], parts.at(-1)];
  return markers.find((marker) => {
    const part = parts.find((part) => part.includes(marker)) ?? [];
    const isBracketed = kind !== "prose" &&
      (text.includes(`(${marker.raw})`) || text.includes(`[${marker.raw}]`));
    if (!(ends.includes(part) || isBracketed) || part.some((word) => substance.includes(word))) return false;
    if (kind === "prose") return is(marker, "marker");
    const rest = words.filter((word) => !part.includes(word)).map(({ folded }) => folded);
    const isInitials = mayBeAcronym(marker.raw, 5) && rest.length > 1 && abbreviates(marker.folded, rest, 1);
    return !isInitials &&
      (!is(marker, "weak", "homonym") || (WEAK_TAG.test(marker.folded) && part.length <= 2));
  });
}

export function opener(reading: Reading): Word | undefined {
  const [marker, next] = reading.words.filter((word) => !is(word, "filler", "generic") || word.gap === "&");
  if (!marker || !next || !is(marker, "marker") || !reading.markers.includes(marker)) return undefined;
  const after = reading.words[reading.words.indexOf(marker) + 1] ?? next;
  const isSentence = count(reading, "connector") > 0 || /^(your|the|our|a)$/.test(after.folded) ||
    after.gap.includes("&");
  const room = count(reading, "generic", "number") > 0 ? 3 : 2;
  return !isSentence && !isHyphenated(marker, after) && reading.substance.length <= room ? marker : undefined;
}

export function closer(reading: Reading): Word | undefined {
  const { kind, words, markers, substance } = reading;
  const at = words.findLastIndex((word) =>
    !is(word, "number", "software") && !/^v$/.test(word.folded) && !ACCOUNT_WORDS.has(word.folded)
  );
  const [previous, marker] = [words[at - 1], words[at]];
  if (!previous || !marker || !markers.includes(marker) || substance.length > 3) return undefined;
  if (is(previous, "filler") || count(reading, "connector") > 0 || isHyphenated(previous, marker)) {
    return undefined;
  }
  // "Solar oven demo" is something people do, and "Karrot Dev" is a community of developers.
  const isEveryday = is(marker, "weak", "homonym") || SEGMENT_BREAK.test(marker.gap) ||
    (is(marker, "trying") && (kind === "title" || /^\p{Lu}/u.test(marker.raw))) ||
    (!words.slice(at + 1).some((word) => is(word, "number", "generic")) &&
      (kind === "title" ? /^(dev|demo|sandbox|fixture)$/ : /^dev$/).test(marker.folded));
  return isEveryday ? undefined : marker;
}

/** "Espace-Dev" is one proper name, where "acme-dev" is a slug. */
function isHyphenated(left: Word, right: Word): boolean {
  return right.gap === "-" && /^\p{Lu}/u.test(left.raw) && !is(right, "number") &&
    (is(left, "marker") || /^\p{Lu}\p{Ll}/u.test(right.raw));
}

/** A marker that describes the record itself: "test project", "cuenta de prueba", "project to test". */
export function selfDescription({ kind, words, markers, substance }: Reading): Word | undefined {
  return markers.find((marker) => {
    const at = words.indexOf(marker);
    const before = is(words[at - 1], "connector") && kind !== "prose" ? words[at - 2] : words[at - 1];
    // A demo project may be there to show people something real.
    if (!is(marker, "marker", "trying") || (marker.folded === "demo" && substance.length > 2)) return false;
    return (is(before, "generic") && /^[ _-]?$/.test(marker.gap)) ||
      (is(words[at + 1], "generic") && /^[ _-]?$/.test(words[at + 1]?.gap ?? ""));
  });
}

/** The marker with which a text begins, after nothing but small words: "I am just testing…". */
export function leadingMarker({ words, markers }: Reading): Word | undefined {
  const first = words.find((word) =>
    !is(word, "filler", "chatter", "generic", "connector") && !/^creat/.test(word.folded)
  );
  return markers.find((marker) => marker === first && isOutspoken(marker));
}

/** Whether prose speaks of a heading's marker as a plain thing, beside the same word: "we ran a percolation test". */
export function isTopicOf(prose: Reading, heading: Reading, raw: string): boolean {
  const beside = ({ words }: Reading, at: number): string[] =>
    [[at - 1, at], [at + 1, at + 1]].flatMap(([other = 0, gap = 0]) =>
      is(words[other], "substance") && /^ ?$/.test(words[gap]?.gap ?? "") ? words[other]?.folded ?? [] : []
    );
  const at = heading.words.findIndex((word) => word.raw === raw && is(word, "marker", "trying"));
  return at >= 0 && !heading.ownMarker &&
    prose.markers.every((word) => word.raw.toLowerCase() === raw.toLowerCase()) &&
    prose.words.some((word, index) =>
      word.raw === raw.toLowerCase() && !is(prose.words[index + 1], "generic", "software") &&
      beside(prose, index).some((other) => beside(heading, at).includes(other))
    );
}

export function filler({ kind, text, words }: Reading): string | boolean {
  const opening = words.slice(0, 12);
  return (kind === "prose" ? undefined : /lorem\s*ipsum/i.exec(text)?.[0]) ??
    FILLER.exec(text.slice(0, 600))?.[0] ??
    (opening.length >= 3 &&
      opening.filter(({ folded }) => LOREM_WORDS.has(folded)).length > 0.7 * opening.length);
}

/** The text's only word of substance, if it holds a marker that no English word accounts for. */
export function gluedMarker(reading: Reading): Word | undefined {
  const [word, other] = reading.substance;
  if (!word || other || count(reading, "form", "connector") > 0) return undefined;
  const parts = splitCompound(word.raw).map(fold).filter((part) => !/^\d/.test(part));
  const letters = parts.join("");
  const isGlued = parts.length > 1
    ? ROLES.get(parts.at(-1) ?? "") === "marker" || parts[0] === "test"
    : hasGluedTest(letters) && !WORD_WITH_TEST.test(letters);
  return isGlued && !THINGS_TESTED.has(letters.replace(/test.*/, "")) ? word : undefined;
}

/** A text that is one huddled word, and not an English one. */
export function huddledWord({ words: [word, other] }: Reading): Word | undefined {
  return word && !other && is(word, "substance") && !SPELLED_WORDS.has(word.folded) && isHuddled(word)
    ? word
    : undefined;
}

/** The first mashed word, if such words are most of the text. */
export function mashedWord({ words }: Reading): Word | undefined {
  const spelled = words.filter((word) => !is(word, "address", "number", "form", "generic"));
  const unknown = spelled.filter((word) => is(word, "substance", "id") && !SPELLED_WORDS.has(word.folded));
  const awkward = unknown.filter((word) => isMashed(word) || isAwkward(word));
  const mashed = awkward.length >= 3 ? awkward : awkward.filter(isMashed);
  const size = (some: Word[]): number =>
    some.reduce((sum, { folded }) => sum + Math.min(folded.length, 24), 0);
  const rest = spelled.filter((word) => !mashed.includes(word) && !PLACEHOLDERS.has(word.folded));
  // One awkward word beside a plain one is more often a surname.
  const isSurname = mashed.length === 1 && rest.length > 0 && /^\p{Lu}/u.test(mashed[0]?.raw ?? "");
  return size(mashed) > size(rest) && !isSurname ? mashed[0] : undefined;
}
