/** What the letters of one word or text show, whatever its language. */
import { fold } from "@/lib/base/text/clean.ts";

type Spelling = { raw: string; folded: string };

const runsAlong = (rows: string, length: number): string[] =>
  [...fold(`${rows} ${[...rows].reverse().join("")}`).matchAll(new RegExp(`(?=(\\S{${length}}))`, "g"))]
    .map(([, run = ""]) => run);

/** Stretches of keys, on the keyboards of seven scripts, that are no part of a word, as "erty" is. */
const ODD_ROWS =
  "asdfghjkl qsdfghjklm zxcvbnm aoeu qwer йцуке фывап фівап ячсмит شسيبل شسیب ضصثقف ασδφγ שדגכע ฟหกด";
const ROWS = `${ODD_ROWS} qwertyuiop aze wxcvbn yxc arstd йцукенгшщз фывапролдж شسيبلاتنم`;
const TELLING_RUNS = [...runsAlong(ODD_ROWS, 4), ...runsAlong("qwertyuiop azertyuiop qazwsx", 5)];
export const KEY_RUN = new RegExp(TELLING_RUNS.join("|"));
const KEY_STRETCHES = new Set([3, 4, 5, 6].flatMap((length) => runsAlong(`${ROWS} abcdefg xyz`, length)));
/** What four fingers reach without moving: four keys of a row, or the left hand's corner. */
const HANDS = [...runsAlong(ROWS, 4), "qweasd", "wesdf", "aesdf", "awef", "aze"];
const ONE_HAND = new RegExp(`^(?:[${HANDS.join("]{6,}|[")}]{6,})$`);
/** Nicknames repeat a syllable ("lala", "linlin"), and fingers repeat anything, or rock between S, D and F. */
const DRUMMED = /^(?![^aeiou]{1,2}[aeiou])(?:(\w{3,4})\1+|(\w\w)\2{2,})$|^(?=.*(sd|ds|df|fd|sf))[asdf]{4,}$/;
/** Pairs that fingers produce all the time, and that languages in the Latin script seldom do. */
const AWKWARD_PAIRS =
  `df fd fj jf dk kd jk kj hj jh fg gf sd jd dj hf fh kf fk gj jg hg sj js sf fs dg gd lj jl lk hd hk jn kq qw wq zx xz
  xc cx cv vc vb bv qe qd wd wf fw vx xv dv fv fb jb bj qs zc vn jw fq jj hh vm jy jv vj vh hv gv vg bf fc vf hx jx jc`;
const AWKWARD = new RegExp(`(?=${AWKWARD_PAIRS.replace(/\s+/g, "|")})`, "g");
/** "test" at the start of a word, or at its end before nothing but a word for the record. */
export const GLUED_TEST = /..test(er|ing)?(org|dao|project|account|user|app)?$|^test(?!bed|net)[^aeiouy].{2}/;
/** Doubled syllables, no vowel, or digits among the letters. Nicknames have them as well as junk. */
export const ODD_WORD = /^(?:(\p{L}{2,4})\1+|[b-df-hj-np-tv-xz]{4,}|(\p{L})\2+)$|\d[a-z]+\d|[a-z]\d+[a-z]+$/u;

/** A short word in capitals may be anyone's initials. */
export const mayBeAcronym = (raw: string): boolean => /^\p{Lu}{1,5}$/u.test(raw);

/** Whether a word was made by hitting keys rather than by spelling. */
export function isMashed({ raw, folded }: Spelling): boolean {
  const letters = folded.slice(0, 64).replace(/\d/g, "");
  const unit = /^(.{2,8}?)\1+.?$/u.exec(letters)?.[1] ?? "";
  // Loose Hangul letters are what a Korean keyboard gives when no syllable is formed.
  if (KEY_RUN.test(letters) || /^[\u1100-\u11ff]{3,}$/.test(letters) || KEY_STRETCHES.has(unit)) return true;
  // A capital suggests a name, so "Terre" and "Poi" are spared what "qwe" and "ewrwer" are not.
  const [isLower, awkward] = [raw === folded, awkwardPairs({ raw, folded })];
  return awkward >= Math.max(3, 0.4 * (letters.length - 1)) ||
    (isLower && KEY_STRETCHES.has(folded.replace(/123\d*/, ""))) ||
    (isLower && awkward >= 2 && (unit !== "" || /^[asdfghjkl]{6,}$/.test(letters))) ||
    ((isLower || awkward >= 1) && (ONE_HAND.test(letters) || DRUMMED.test(folded))) ||
    (unit !== "" && /^[b-df-hj-np-tv-xz]{6}/.test(letters));
}

/** Hard to say, as gibberish is, but also some abbreviations and a few real words. */
export function isAwkward(word: Spelling): boolean {
  const least = Math.max(/[aeiouy]|^...$/.test(word.folded) ? 2 : 1, 0.2 * (word.folded.length - 1));
  return awkwardPairs(word) >= least || (KEY_STRETCHES.has(word.folded) && !mayBeAcronym(word.raw));
}

/** Typed from a few consonants, or from a few keys under the left hand. Short real words can be too. */
export function isHuddled({ raw, folded }: Spelling): boolean {
  const isFew = new Set(folded).size <= 0.6 * folded.length;
  return !mayBeAcronym(raw) && (isFew ? /^([b-df-hj-np-tv-z]+|[qwertasdfg]+)$/ : /^[asdf]{3,}$/).test(folded);
}

/** Initials, inner capitals and hexadecimal digits put any letters side by side. */
function awkwardPairs({ raw, folded }: Spelling): number {
  const isStyled = mayBeAcronym(raw) || /\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}|^(?=.*\d)[\da-fA-F]+$/u.test(raw);
  return isStyled ? 0 : folded.slice(0, 64).match(AWKWARD)?.length ?? 0;
}

/** The length of what a text repeats, if it holds about five copies or more and little else. */
export function repeatedLength(text: string): number {
  const letters = text.toLowerCase().replace(/https?:\S+|[^\p{L}\p{M}\p{N}]+/gu, "");
  const distinct = new Set<string>();
  for (let at = 0; at + 6 <= letters.length; at++) {
    if (distinct.add(letters.slice(at, at + 6)).size > letters.length / 5) return Infinity;
  }
  return letters.length < 20 ? Infinity : distinct.size;
}
