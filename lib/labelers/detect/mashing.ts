/** Recognizes words that were made by hitting keys rather than by spelling. */
import { fold } from "@/lib/base/text/clean.ts";
import type { Word } from "./words.ts";

const LONGEST_CHECKED = 64;

/** QWERTY, AZERTY, Dvorak, Colemak, Russian and Arabic. */
const LOWER_ROWS = [
  "asdfghjkl",
  "qsdfghjklm",
  "zxcvbnm",
  "wxcvbn",
  "aoeu",
  "йцукенгшщз",
  "фывапролдж",
  "ячсмить",
  "شسيبلاتنم",
  "ضصثقفغعه",
];
const TOP_ROWS = ["qwertyuiop", "azertyuiop"];
const ALL_ROWS = [...LOWER_ROWS, ...TOP_ROWS, "arstdhneio", "abcdefg", "xyz", "qazwsxedcrfv"];

/** Some stretches of a row are parts of real words ("Wert", "liberty", "прол"), so they are left out here. */
const KEY_RUN = new RegExp([
  ...runsAlong(
    ["asdfghjkl", "qsdfghjklm", "zxcvbnm", "aoeu", "йцукен", "фывап", "ячсмит", "شسيبل", "ضصثقف"],
    4,
  ),
  ...runsAlong(TOP_ROWS, 5),
  "qwer",
  "qazws",
].join("|"));
const KEY_STRETCHES: ReadonlySet<string> = new Set(
  [3, 4, 5, 6].flatMap((length) => runsAlong(ALL_ROWS, length)),
);
/** What four fingers reach without moving. */
const ONE_HAND_SPAN = new RegExp(
  `^(?:${runsAlong([...LOWER_ROWS, ...TOP_ROWS], 4).map((keys) => `[${keys}]{6,}`).join("|")})$`,
);

/** Pairs that fingers produce all the time, and that languages in the Latin script hardly ever do. */
const UNSPEAKABLE_PAIRS: ReadonlySet<string> = new Set(
  ("df fd fj jf dk kd jk kj hj jh fg gf sd jd dj hf fh kf fk gj jg hg sj js sf fs dg gd lj jl lk hd hk jn kq " +
    "qw wq zx xz xc cx cv vc vb bv qe qd wd wf fw vx xv dv fv fb jb bj qs zc vn jw fq").split(" "),
);

function runsAlong(rows: string[], length: number): string[] {
  return rows.map(fold).flatMap((row) => [row, [...row].reverse().join("")])
    .flatMap((row) => Array.from({ length: row.length - length + 1 }, (_, at) => row.slice(at, at + length)));
}

/** A short word in capitals may be anyone's initials. */
export function mayBeAcronym(raw: string, longest: number): boolean {
  return raw.length <= longest && /^\p{Lu}+$/u.test(raw);
}

export function hasKeyRun({ folded }: Word): boolean {
  return KEY_RUN.test(folded.slice(0, LONGEST_CHECKED));
}

export function isMashed(word: Word): boolean {
  const letters = word.folded.slice(0, LONGEST_CHECKED).replace(/\d/g, "");
  // Loose Hangul letters are what a Korean keyboard gives when no syllable is formed.
  if (hasKeyRun(word) || /^[\u1100-\u11ff]{3,}$/.test(letters) || isStutter(letters)) return true;
  // A capital suggests a name, so "Terre" and "Poi" are spared what "qwe" and "ewrwer" are not.
  const isOneHanded = KEY_STRETCHES.has(letters) || /^(?:(.)\1\1+|(.{3,5})\2+)$/u.test(letters) ||
    ONE_HAND_SPAN.test(letters);
  if (isOneHanded && !/\p{Lu}/u.test(word.raw) && !/\p{Script=Han}/u.test(letters)) return true;
  const hasInnerCapitals = /.\p{Lu}/u.test(word.raw) && /\p{Ll}/u.test(word.raw);
  if (!/^[a-z]{4,}$/.test(letters) || mayBeAcronym(word.raw, 7) || hasInnerCapitals) return false;
  const pairs = Array.from({ length: letters.length - 1 }, (_, at) => letters.slice(at, at + 2));
  const unspeakable = pairs.filter((pair) => UNSPEAKABLE_PAIRS.has(pair)).length;
  return (unspeakable >= 2 && unspeakable >= 0.4 * pairs.length) ||
    (/^[^aeiouywr]{6,}$/.test(letters) && !mayBeAcronym(word.raw, 10));
}

/** "sdfsdf" and "hahaha", but not "couscous". */
function isStutter(letters: string): boolean {
  const [, unit = "", repeats = ""] = /^(.{2,4}?)(\1+).?$/u.exec(letters) ?? [];
  return repeats.length > unit.length || KEY_STRETCHES.has(unit) || /^[b-df-hj-np-tv-xz]{3,}$/.test(unit);
}

/** Four of one letter in a row. Digits do not count: "Vision 10000" is a name. */
export function hasLetterRun({ folded }: Word): boolean {
  return /(\p{L})\1\1\1/u.test(folded);
}
