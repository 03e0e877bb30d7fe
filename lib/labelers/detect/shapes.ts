/** What the letters of one word or text show, whatever its language. */
import { fold } from "@/lib/base/text/clean.ts";

type Spelling = { raw: string; folded: string };

/** QWERTY, AZERTY, Dvorak, Colemak, Russian and Arabic. */
const ROWS = `qwertyuiop asdfghjkl zxcvbnm aze qsdfghjklm wxcvbn aoeu arstd йцукенгшщз фывапролдж ячсмить
  شسيبلاتنم ضصثقفغعه`.split(/\s+/);
/** Some stretches of a row are parts of real words ("Wert", "liberty", "прол"), so they are left out here. */
const KEY_RUN = new RegExp([
  ...runsAlong("asdfghjkl qsdfghjklm zxcvbnm aoeu йцуке фывап ячсмит شسيبل شسیب ضصثقف qwer".split(" "), 4),
  ...runsAlong(["qwertyuiop", "azertyuiop", "qazwsx"], 5),
].join("|"));
const KEY_STRETCHES = new Set(
  [3, 4, 5, 6].flatMap((length) => runsAlong([...ROWS, "abcdefg", "xyz"], length)),
);
/** What four fingers reach without moving: four keys of a row, or the left hand's corner. */
const ONE_HAND = new RegExp(
  `^(?:${
    [...runsAlong(ROWS, 4), "qweasd", "wesdf", "aesdf", "awef", "aze"].map((keys) => `[${keys}]{6,}`).join(
      "|",
    )
  })$`,
);
/** Pairs that fingers produce all the time, and that languages in the Latin script seldom do. */
const AWKWARD_PAIRS = new Set(
  `df fd fj jf dk kd jk kj hj jh fg gf sd jd dj hf fh kf fk gj jg hg sj js sf fs dg gd lj jl lk hd hk jn kq qw wq zx xz
  xc cx cv vc vb bv qe qd wd wf fw vx xv dv fv fb jb bj qs zc vn jw fq jj hh vm jy jv vj vh hv gv vg bf fc vf hx jx jc`
    .split(/\s+/),
);
/** Twelve places to a row, so that the keys below one are 11 and 12 places on. */
const QWERTY = "qwertyuiop  asdfghjkl   zxcvbnm";
const SHINGLE = 6;

function runsAlong(rows: string[], length: number): string[] {
  return rows.map(fold).flatMap((row) => [row, [...row].reverse().join("")]).flatMap((row) =>
    piecesOf(row, length)
  );
}

function piecesOf(text: string, length: number): string[] {
  return Array.from({ length: text.length - length + 1 }, (_, at) => text.slice(at, at + length));
}

/** A short word in capitals may be anyone's initials. */
export function mayBeAcronym(raw: string, longest: number): boolean {
  return raw.length <= longest && /^\p{Lu}+$/u.test(raw);
}

export function hasKeyRun(folded: string): boolean {
  return KEY_RUN.test(folded);
}

/** Whether a word was made by hitting keys rather than by spelling. */
export function isMashed({ raw, folded }: Spelling): boolean {
  const letters = folded.slice(0, 64).replace(/\d/g, "");
  const unit = /^(.{2,4}?)\1+.?$/u.exec(letters)?.[1] ?? "";
  // Loose Hangul letters are what a Korean keyboard gives when no syllable is formed.
  if (hasKeyRun(letters) || /^[\u1100-\u11ff]{3,}$/.test(letters) || KEY_STRETCHES.has(unit)) return true;
  // A capital suggests a name, so "Terre" and "Poi" are spared what "qwe" and "ewrwer" are not.
  if (
    !/\p{Lu}/u.test(raw) &&
    (KEY_STRETCHES.has(/\d\D+\d/.test(folded) ? letters : folded) || ONE_HAND.test(letters))
  ) return true;
  const awkward = awkwardPairs(raw, folded);
  return (awkward >= 3 && awkward >= 0.4 * (letters.length - 1)) ||
    (awkward >= 1 && ONE_HAND.test(letters)) || (unit !== "" && /^[b-df-hj-np-tv-xz]{6}/.test(letters));
}

/** Hard to say, as gibberish is, but also some abbreviations and a few real words. */
export function isAwkward({ raw, folded }: Spelling): boolean {
  const awkward = awkwardPairs(raw, folded);
  return awkward >= Math.max(/[aeiouy]|^...$/.test(folded) ? 2 : 1, 0.2 * (folded.length - 1)) ||
    (KEY_STRETCHES.has(folded) && !mayBeAcronym(raw, 5));
}

/** Typed with each key next to the one before, or from a few consonants. Short real words can be too. */
export function isHuddled({ raw, folded }: Spelling): boolean {
  if (!/^[a-z]{3,64}$/.test(folded) || mayBeAcronym(raw, 4)) return false;
  const keys = [...folded].map((letter) => QWERTY.indexOf(letter));
  const isNear = (a: number, b: number): boolean => [0, 1, 2, 11, 12].includes(Math.abs(a - b));
  const isFew = new Set(folded).size <= 0.6 * folded.length;
  const isVoiceless = /^y?[^aeiouy]+$/.test(folded);
  const isWalk = keys.slice(1).every((key, at) => isNear(key, keys[at] ?? key));
  return /^[asdf]+$/.test(folded) || [isFew, isVoiceless, isWalk].filter(Boolean).length >= 2;
}

/** Initials, inner capitals and hexadecimal digits put any letters side by side. */
function awkwardPairs(raw: string, folded: string): number {
  const isStyled = mayBeAcronym(raw, 5) || /\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}/u.test(raw) ||
    /^(?=.*\d)[\da-f]+$/.test(folded);
  return isStyled ? 0 : piecesOf(folded.slice(0, 64), 2).filter((pair) => AWKWARD_PAIRS.has(pair)).length;
}

/** Doubled syllables, no vowel, or digits among the letters. Nicknames have them as well as junk. */
export function isOdd(folded: string): boolean {
  return /^(?:(\p{L}{2,4})\1+|[b-df-hj-np-tv-xz]{4,}|(\p{L})\2+)$|\d[a-z]+\d|[a-z]\d+[a-z]+$/u.test(folded);
}

/** "test" at the start of a word, or at its end before nothing but a word for the record. */
export function hasGluedTest(letters: string): boolean {
  return /..test(er|ing)?(org|dao|project|account|user|app)?$|^test(?!bed|net)[^aeiouy].{2}/.test(letters);
}

/** The length of what a text repeats, if it holds about five copies or more and little else. */
export function repeatedLength(text: string): number | undefined {
  const letters = text.toLowerCase().replace(/https?:\S+|[^\p{L}\p{M}\p{N}]+/gu, "");
  const distinct = new Set<string>();
  for (let at = 0; at + SHINGLE <= letters.length; at++) {
    if (distinct.add(letters.slice(at, at + SHINGLE)).size > letters.length / 5) return undefined;
  }
  return letters.length < 20 ? undefined : distinct.size;
}
