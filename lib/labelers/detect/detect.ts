/** Weighs the texts of a record together, to decide whether it is test junk. */
import { finding, type FindingCode } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { AGAINST, FOR, type Substance, THRESHOLD } from "./evidence.ts";
import { isTopicOf } from "./patterns.ts";
import { type OwnWords, read, type Reading, type TextKind } from "./reading.ts";
import { is } from "./words.ts";

export interface RecordText {
  kind: TextKind;
  field: string;
  text: string;
}

export interface Detection {
  /** Evidence in this text, when the record as a whole is a test. */
  signal?: Finding;
  /** Evidence that was too light, or was outweighed. */
  note?: Finding;
  /** The text says nothing, so it should earn nothing. */
  isEmpty: boolean;
}

interface Found {
  /** The row's name. */
  row: string;
  weight: number;
  code: FindingCode;
  word: string;
}

const ROWS = Object.entries(FOR);

/** A detection for each text. `details` counts what else the record holds, such as a picture or a date. */
export function detect<const Texts extends RecordText[]>(
  texts: Texts,
  details: number,
  own: OwnWords,
): { [Index in keyof Texts]: Detection } {
  const readings = texts.map(({ kind, text }) => read(kind, text, own));
  const found = readings.map(evidenceIn);
  const isTest = weigh(readings, found, details) >= THRESHOLD;
  const isHeavy = (evidence?: Found): boolean => (evidence?.weight ?? 0) >= THRESHOLD;

  return texts.map(({ kind, field }, index): Detection => {
    const evidence = found[index];
    if (!evidence) return { isEmpty: readings[index]?.text === "" };
    const { code, word } = evidence;
    const isSignal = isTest && code !== "no-content" && (isHeavy(evidence) || !found.some(isHeavy));
    if (isSignal) return { signal: finding(code, field, word), isEmpty: false };
    // Repetition has a penalty of its own. Other junk that is outweighed still earns nothing.
    const isEmpty = code === "no-content" ||
      (kind === "prose" && isHeavy(evidence) && code !== "heavy-repetition");
    return { note: finding(code === "test-marker" ? "suspicious-word" : code, field, word), isEmpty };
  }) as { [Index in keyof Texts]: Detection };
}

/** The first row of the table that a text fits. */
export function evidenceIn(reading: Reading): Found | undefined {
  for (const [row, [weight, kinds, code, , find]] of reading.text === "" ? [] : ROWS) {
    const hit = kinds.includes(reading.kind) && find(reading);
    if (hit) {
      return {
        row,
        weight,
        code,
        word: hit === true ? reading.text : typeof hit === "string" ? hit : hit.raw,
      };
    }
  }
}

function weigh(readings: Reading[], found: (Found | undefined)[], details: number): number {
  // A text that is copied into a second field is one piece of evidence.
  const weights = new Map<string, number>();
  const [heading, prose] = [new Set<string>(), new Set<string>()];
  for (const [index, { kind, text, words, substance }] of readings.entries()) {
    const evidence = found[index];
    const key = evidence?.code === "no-content" ? "" : text.slice(0, 200);
    if (evidence) weights.set(key, Math.max(evidence.weight, weights.get(key) ?? 0));
    const real = evidence ? [] : [...substance, ...words.filter((word) => is(word, "software"))];
    for (const { folded } of real) (kind === "prose" ? prose : heading).add(folded);
  }
  const isTopic = readings.some((prose, index) =>
    prose.kind === "prose" && !found[index] &&
    readings.some((other, at) => other.kind !== "prose" && isTopicOf(prose, other, found[at]?.word ?? ""))
  );
  const has: Substance = {
    headingWords: heading.size,
    proseWords: prose.size,
    topicWords: isTopic ? prose.size : 0,
    details,
  };
  const against = Object.values(AGAINST).map(({ weight, needs, atLeast }) =>
    has[needs] >= atLeast ? weight : 0
  );
  return [...weights.values(), ...against].reduce((sum, weight) => sum + weight);
}
