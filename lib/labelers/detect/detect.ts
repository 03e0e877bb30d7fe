/**
 * Decides whether a text is test junk. A suspicious word is weighed against the words of substance
 * around it: it is a signal when it makes up the text or tags it, and otherwise at most a note.
 */
import { fold } from "@/lib/base/text/clean.ts";
import { finding, type FindingCode } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { abbreviates } from "./abbreviation.ts";
import { hasKeyRun, hasLetterRun, isMashed, mayBeAcronym } from "./mashing.ts";
import { ENDS_IN_TEST, EVERYDAY_NOUNS, LOREM_WORDS, NON_ANSWERS, PLACEHOLDERS, ROLES } from "./vocabulary.ts";
import { isLiteral, isMarker, normalize, readWords, splitCompound, type Word } from "./words.ts";

/** A `name` is an organization's, a `title` is an activity's, and `prose` is a summary or description. */
export type TextKind = "name" | "title" | "prose";

export interface Detection {
  /** Hard evidence of a test. */
  signal?: Finding;
  note?: Finding;
  /** The text says nothing, so it should earn nothing. */
  isEmpty: boolean;
}

/** Junk shows early. Reading no further keeps the cost the same for a text of any size. */
const LONGEST_READ = 600;
const SEGMENT_BREAK = /[()[\]{}<>|:【】]|\s[-–—/]+\s|[–—]/;
const FILLER_TEXT = /^\W{0,8}lorem\s*ipsum|\bipsum\s+dolor\b|\bdolor\s+sit\s+amet\b/i;

interface Reading {
  kind: TextKind;
  text: string;
  words: Word[];
  /** Suspicious words that their neighbours do not explain. */
  markers: Word[];
  substance: Word[];
  /** Its words start with capitals, as people write a name and not a remark. */
  isProperName: boolean;
}

export function detect(kind: TextKind, field: string, fullText: string): Detection {
  const text = normalize(fullText.slice(0, LONGEST_READ));
  if (text === "") return { isEmpty: true };
  const words = readWords(text);
  const markers = words.filter((word, index) => isMarker(word) && !isLiteral(words, index));
  const isProperName = isTitleCase(words);
  const substance = words.filter((word) =>
    word.role === "substance" || (isMarker(word) && !markers.includes(word)) ||
    (isProperName && (word.role === "chatter" || (word.role === "software" && !markers.some(isOutspoken))))
  );
  const reading = { kind, text, words, markers, substance, isProperName };

  if (kind === "prose" && saysNothing(reading)) {
    return { note: finding("no-content", field, fullText), isEmpty: true };
  }
  const code = signalIn(reading);
  if (code) return { signal: finding(code, field, fullText), isEmpty: false };
  const suspect = kind === "prose" ? undefined : words.find((word) => isMarker(word) || hasLetterRun(word));
  return { note: suspect && finding("suspicious-word", field, suspect.raw), isEmpty: false };
}

function isTitleCase(words: Word[]): boolean {
  const cased = words.filter(({ raw, role }) =>
    role !== "connector" && role !== "id" && raw.length > 1 && /^[\p{Lu}\p{Ll}]/u.test(raw)
  );
  return cased.length > 0 && cased.filter(({ raw }) => /^\p{Lu}/u.test(raw)).length >= 0.7 * cased.length;
}

/** A word that is about testing wherever it stands, though perhaps about a real test. */
function isOutspoken({ role }: Word): boolean {
  return role === "decisive" || role === "marker" || role === "trying";
}

function signalIn(reading: Reading): FindingCode | undefined {
  if (isFillerText(reading)) return "filler-text";
  if (isPlaceholder(reading)) return "placeholder-text";
  if (isRepetition(reading)) return "repeated-characters";
  if (isMashing(reading)) return "keyboard-mash";
  return isMarkedAsTest(reading) ? "test-marker" : undefined;
}

function saysNothing({ text, words }: Reading): boolean {
  return NON_ANSWERS.has(phraseOf(words)) || /^[^\p{L}\p{N}]*([a-z\d][^\p{L}\p{N}]*){0,2}$/iu.test(text);
}

function phraseOf(words: Word[]): string {
  return words.map(({ folded }) => folded).join(" ");
}

function isFillerText({ text, words, substance, kind }: Reading): boolean {
  // A long description may quote filler while being about something; only its opening counts.
  return FILLER_TEXT.test(text) ||
    (/lorem\s*ipsum/i.test(text) && (kind !== "prose" || substance.length <= 8)) ||
    (words.length >= 3 && words.slice(0, 8).every(({ folded }) => LOREM_WORDS.has(folded))) ||
    /^[Aa]sdf/.test(text);
}

function isPlaceholder({ kind, text, words, markers, substance, isProperName }: Reading): boolean {
  if (words.length === 0) return !/\p{Extended_Pictographic}|\p{Regional_Indicator}/u.test(text);
  if (/^\d+$/.test(text)) return text.length > 4 || /^(\d)\1*$/.test(text) || "0123456789".includes(text);
  // Three capitals are somebody's initials: ABC, HI, QA.
  if (kind === "name" && mayBeAcronym(text, 3) && !/^(ORG|TBD|FOO|XXX|ZZZ|DEV)$/.test(text)) return false;
  if (kind === "name" && mayBeAcronym(text, 4) && EVERYDAY_NOUNS.has(fold(text))) return false;
  if (/^([a-z]( [a-z]){0,3}|[A-Z]( [A-Z])?|A B C|X Y Z)$/.test(text)) return true;

  const phrase = phraseOf(words).replace(/ ?\d{1,4}$/, "");
  const isNumbered = phrase !== phraseOf(words);
  if (NON_ANSWERS.has(phrase) && !isNumbered) return true;
  if (PLACEHOLDERS.has(phrase) && (!isNumbered || !/^\p{Lu}/u.test(text) || /123$/.test(text))) return true;
  if (
    words.every(({ role }) => role === "id") ||
    /^(https?:\/\/)?(www\.|\w+@)?example\.(com|org|net)\/?$/i.test(text)
  ) return true;
  if (substance.length > 0) return false;
  if (markers.length > 0) return !isPlainName(words, markers);
  // "does this work?" and "enter a title" are remarks to oneself, where a summary may fairly be "We did it".
  const isSmallTalk = words.some(({ role, raw }) =>
    (role === "chatter" || role === "software") && !/^[A-Z]$/.test(raw)
  );
  if (
    kind !== "prose" && !isProperName && words.length > 1 && (kind === "title" || text.includes(" ")) &&
    isSmallTalk &&
    !words.some(({ role }) => role === "form")
  ) {
    return true;
  }
  // "My first org" and "Organisation 1", but not "Project 2030" or "The Data Project".
  return words.some(({ role }) => role === "generic") &&
    words.every(({ role, folded }) =>
      role === "number"
        ? folded.length <= 2 || folded.startsWith("123")
        : /generic|filler|id/.test(role) || (!isProperName && role === "software")
    ) && !/^(The|One|Our|Just|Real|Simple|Hello) (Project|Company|Record)$|\bOne\b/.test(text);
}

/** "Sandbox Trust" and "Dev Fund" read as names, where "Sandbox Org" and "Test Trust" do not. */
function isPlainName(words: Word[], markers: Word[]): boolean {
  const isNumbered = words.some(({ role }) => role === "number" || role === "id");
  return !isNumbered && isTitleCase(words) && markers.length === 1 && words.length > 1 &&
    (/^(seed|trial|bar|abc|xyz|scratch|trash|junk|garbage|smoke|canary|tata|toto|cypress|selenium|playwright|postman|temporal|muster)$/
      .test(markers[0]?.folded ?? "") ||
      (/^(dev|qa|sandbox|draft|temporary|tested|prova|tes|coba)$/.test(markers[0]?.folded ?? "") &&
        words.some(({ role }) => role === "form") && !words.some(({ role }) => role === "generic"))) &&
    !words.some(({ folded }) => /^(org|user|account)$/.test(folded));
}

function isRepetition({ kind, text, words, substance }: Reading): boolean {
  if (/^(\p{L})\1{2,}$/u.test(fold(text))) {
    return !(kind === "name" && mayBeAcronym(text, 3) && !/^[XZ]/.test(text));
  }
  if (/^zzz/i.test(text) && substance.length <= 2) return true;
  const runs = words.filter((word) => hasLetterRun(word) && !(words.length > 1 && mayBeAcronym(word.raw, 5)));
  const others = substance.filter((word) => !runs.includes(word));
  return runs.length > 0 && others.length <= (kind === "name" ? 1 : 0);
}

function isMashing({ kind, substance }: Reading): boolean {
  const mashed = substance.filter(isMashed);
  const others = substance.filter((word) => !mashed.includes(word) && !PLACEHOLDERS.has(word.folded));
  if (mashed.length === 0) return substance.length >= 2 && others.length === 0 && kind !== "name";
  return others.length < mashed.length || (others.length <= 1 && mashed.some(hasKeyRun));
}

function isMarkedAsTest(reading: Reading): boolean {
  const { kind, words, markers, substance, isProperName } = reading;
  if (markers.some(({ role }) => role === "decisive")) return substance.length <= (kind === "prose" ? 6 : 4);
  if (markers.length > 0 && words.some(({ role }) => role === "id")) return substance.length <= 4;
  if (hasTag(reading)) return true;
  if (kind === "prose") return false;
  // "Test from Yuki", "Ravi testing the upload": a remark with next to nothing of substance.
  const softwareWords = words.filter(({ role }) => role === "software").length;
  if (!isProperName && markers.some(isOutspoken) && substance.length <= 1 + Math.min(1, softwareWords)) {
    return true;
  }
  const count = (pattern: RegExp): number =>
    words.filter((word) => pattern.test(word.role) && !substance.includes(word)).length;
  if (
    !isProperName && substance.length <= 1 && count(/chatter/) > 0 &&
    count(/weak|environment/) + count(/generic|software/) / 2 >= 1
  ) return true;
  // A script's work: a generated id, after a word for the record or with no spaces at all.
  if (
    count(/^id/) > 0 &&
    (count(/generic|software/) > 0
      ? substance.length <= 1
      : !reading.text.includes(" ") && substance.length <= 2)
  ) return true;
  if (isGluedToMarker(reading)) return true;
  const hasConnector = words.some(({ role }) => role === "connector");
  if (
    markers.length >= 2 && substance.length <= 1 && !hasConnector &&
    (!isProperName || markers.some(isOutspoken))
  ) return true;
  if (kind === "title" && markers[0]?.role === "marker" && markers[0] === words[0] && substance.length <= 1) {
    return true;
  }
  return markers.some((marker) => opensText(reading, marker) || closesText(reading, marker));
}

/** A marker set apart from the rest: "Ma Earth (Dev)", "[TEST] Tree planting". */
function hasTag({ kind, words, markers, substance }: Reading): boolean {
  const segments: Word[][] = [];
  for (const word of words) {
    if (segments.length === 0 || SEGMENT_BREAK.test(word.gap)) segments.push([]);
    segments.at(-1)?.push(word);
  }
  return segments.length > 1 && segments.slice(0, kind === "prose" ? 1 : undefined).some((segment) => {
    const tag = segment.find((word) =>
      markers.includes(word) &&
      (word.role !== "weak" || /^(mock|fake|debug|temp|sample|example|ignore|delete|todo)$/.test(word.folded))
    );
    if (!tag || segment.some((word) => substance.includes(word))) return false;
    if (kind === "prose") return tag.role === "marker";
    const rest = words.filter((word) => !segment.includes(word)).map(({ folded }) => folded);
    return !(mayBeAcronym(tag.raw, 5) && rest.length > 1 && abbreviates(tag.folded, rest, 1));
  });
}

/** A lone handle-like word: "tobytest", "AnnaDemo", "Acmetest2". */
function isGluedToMarker({ substance, words }: Reading): boolean {
  const [word] = substance;
  if (!word || substance.length > 1 || words.some(({ role }) => role === "form" || role === "connector")) {
    return false;
  }
  const parts = splitCompound(word.raw).map(fold);
  const letters = parts.filter((part) => !/^\d/.test(part));
  if (letters.length > 1 && ROLES.get(letters.at(-1) ?? "") === "marker") return true;
  if (letters.length > 1 && letters[0] === "test") return true;
  const stem = letters.join("");
  const isCasual = /^\p{Ll}/u.test(word.raw) || letters.length < parts.length;
  return isCasual && !ENDS_IN_TEST.test(stem) && /..test(er|ing)?$|^test(?!bed|net)[^aeiouy].{2}/.test(stem);
}

function opensText({ words, substance }: Reading, marker: Word): boolean {
  const index = words.indexOf(marker);
  const next = words[index + 1];
  if (marker.role !== "marker" || !next || next.role === "connector" || isHyphenated(marker, next)) {
    return false;
  }
  if (!words.slice(0, index).every(({ role }) => role === "filler" || role === "generic")) return false;
  if (next.gap.includes("&")) return false;
  const isSentence = /^(your|the|our|a)$/.test(next.folded) || words.some(({ role }) => role === "connector");
  return !isSentence && substance.length <= (words.some(({ role }) => /generic|number/.test(role)) ? 3 : 2);
}

function closesText({ kind, words, substance }: Reading, marker: Word): boolean {
  const index = words.indexOf(marker);
  const [previous, rest] = [words[index - 1], words.slice(index + 1)];
  if (!previous || isHyphenated(previous, marker) || /connector|filler/.test(previous.role)) return false;
  if (SEGMENT_BREAK.test(marker.gap)) return false;
  const namesRecord = ({ role, folded }: Word): boolean =>
    /number|software/.test(role) || /^(org|account|profile|v$)/.test(folded) ||
    (role === "generic" && marker.role === "marker");
  if (!rest.every(namesRecord)) return false;
  // "Solar oven demo" is something people do, and "Karrot Dev" is a community of developers.
  const isEveryday = marker.role === "weak" || (marker.role === "trying" && /^\p{Lu}/u.test(marker.raw)) ||
    (rest.length === 0 &&
      (marker.folded === "dev" || (kind === "title" && /^(demo|sandbox|fixture)$/.test(marker.folded)))) ||
    (kind === "title" && marker.role === "trying");
  return !isEveryday && substance.length <= 3 && !words.some(({ role }) => role === "connector");
}

/** "Espace-Dev" is one proper name, where "acme-dev" is a slug. */
function isHyphenated(left: Word, right: Word): boolean {
  return right.gap === "-" && /^\p{Lu}/u.test(left.raw) && right.role !== "number" &&
    (left.role === "marker" || /^\p{Lu}\p{Ll}/u.test(right.raw));
}
