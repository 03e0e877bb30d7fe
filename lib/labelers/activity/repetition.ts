/** Measures how much a text repeats itself, as lyrics and pasted filler do. */

export interface Repetition {
  /** How many of the three measures find it repetitive. */
  flags: number;
}

export interface RepetitionLimits {
  distinctLines: number;
  distinctWords: number;
  sameLine: number;
}

/** Any long text reuses its vocabulary, so words are compared within windows of this size. */
const WINDOW = 200;
const LONGEST_READ = 6000;

export function measureRepetition(text: string, limits: RepetitionLimits): Repetition {
  const start = text.slice(0, LONGEST_READ).toLowerCase();
  const lines = start.split("\n").map((line) => line.trim()).filter((line) => /[\p{L}\p{N}]/u.test(line));
  const words = start.match(/\p{Script=Han}{1,2}|[\p{L}\p{M}\p{N}]{1,24}/gu) ?? [];
  const lineShare = lines.length > 8 ? new Set(lines).size / lines.length : 1;
  const wordShare = words.length > 30 ? distinctShare(words) : 1;
  // A heading that returns in each section is a small part of the text, and is not counted.
  const hasRefrain = [...Map.groupBy(lines, (line) => line)]
    .some(([line, copies]) =>
      copies.length >= limits.sameLine && line.length * copies.length > start.length / 5
    );
  return {
    flags:
      [lineShare < limits.distinctLines, wordShare < limits.distinctWords, hasRefrain].filter(Boolean).length,
  };
}

function distinctShare(words: string[]): number {
  let distinct = 0;
  for (let at = 0; at < words.length; at += WINDOW) distinct += new Set(words.slice(at, at + WINDOW)).size;
  return distinct / words.length;
}
