/** Weighs the texts of a record together, to decide whether it is test junk. */
import { finding, type FindingCode } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { AGAINST, FOR, type Substance, THRESHOLD } from "./evidence.ts";
import { type OwnWords, read, type Reading, type TextKind } from "./reading.ts";
import { is } from "./words.ts";

export type RecordText = { kind: TextKind; field: string; text: string };
/** A text's evidence is a `signal` if the record is a test, and else a `note`. An empty text earns nothing. */
export type Detection = { signal?: Finding; note?: Finding; isEmpty: boolean };
/** A text, and the row of evidence that it fits, if any. */
type Weighed = { reading: Reading; weight: number; row?: string; code?: FindingCode; word?: string };

const ROWS = Object.entries(FOR);
/** A few capitals are somebody's initials: ABC, HI, S.I.C. */
const INITIALS = /^(?!(ORG|TBD|FOO|XXX|ZZZ|DEV|QA|N\/A|A B C|X Y( Z)?)$)(\p{Lu}[^\p{L}\d]*){2,3}$/u;

/** A detection for each text: a heading, then prose. `details` counts what else there is, such as a picture. */
export function detect<const Texts extends [RecordText, ...RecordText[]]>(
  texts: Texts,
  details: number,
  own: OwnWords,
): { [Index in keyof Texts]: Detection } {
  const readings = texts.map(({ kind, text }) => read(kind, text, own));
  const found = readings.map((reading) => weigh(reading, readings.slice(1))) as [Weighed, ...Weighed[]];
  const heaviest = Math.max(...found.map(({ weight }) => weight));
  const isTest = heaviest > 0 && total(found, details) >= THRESHOLD;
  return texts.map(({ kind, field }, index): Detection => {
    const { reading, weight, code, word } = found[index] as Weighed;
    if (!code) return { isEmpty: reading.text === "" };
    const isSignal = isTest && code !== "no-content" && (weight >= THRESHOLD || heaviest < THRESHOLD);
    if (isSignal) return { signal: finding(code, field, word), isEmpty: false };
    // Repetition has a penalty of its own. Other junk that is outweighed still earns nothing.
    const isJunk = kind === "prose" && weight >= THRESHOLD && code !== "heavy-repetition";
    const note = finding(code === "test-marker" ? "suspicious-word" : code, field, word);
    return { note, isEmpty: isJunk || code === "no-content" };
  }) as { [Index in keyof Texts]: Detection };
}

export function weigh(reading: Reading, prose: Reading[]): Weighed {
  const { kind, text, substance, ownMarker } = reading;
  const isExempt = text === "" || (kind === "name" && !ownMarker && INITIALS.test(text));
  for (const [row, [weight, where, room, code, , find]] of isExempt ? [] : ROWS) {
    const hit = substance.length <= room && where.includes(kind) && find(reading, prose);
    const word = hit === true ? text : typeof hit === "object" ? hit.raw : hit;
    if (word) return { reading, row, weight, code, word };
  }
  return { reading, weight: 0 };
}

function total([heading, ...prose]: [Weighed, ...Weighed[]], details: number): number {
  const isOnTopic = ({ reading: { phrase, markers } }: Weighed): boolean =>
    heading.reading.markers.length === 1 && markers.length === 1 && phrase.includes(heading.reading.phrase);
  const has: Substance = {
    headingWords: realWords([heading]),
    proseWords: realWords(prose),
    topicWords: realWords(prose.filter(isOnTopic)),
    details,
  };
  // Prose that is copied into a second field is one piece of evidence.
  const pieces = new Map(prose.map(({ reading, weight }) => [reading.text.slice(0, 200), weight]));
  const against = Object.values(AGAINST).map(([weight, needs, least]) => has[needs] >= least ? weight : 0);
  return [...pieces.values(), ...against].reduce((sum, weight) => sum + weight, heading.weight);
}

function realWords(texts: Weighed[]): number {
  const words = texts.filter(({ code }) => !code).flatMap(({ reading: { words, substance } }) =>
    substance.concat(words.filter((word) => is(word, "software")))
  );
  return new Set(words.map(({ folded }) => folded)).size;
}
