/**
 * The evidence for and against a record being a test. Each text counts with the first row that it fits, and the record is a
 * test when all rows add up to `THRESHOLD`. A row's examples, divided by `|`, run as tests.
 */
import type { FindingCode } from "@/lib/labelers/contract/findings.ts";
import {
  closer,
  count,
  filler,
  gluedMarker,
  huddledWord,
  leadingMarker,
  mashedWord,
  opener,
  selfDescription,
  tag,
} from "./patterns.ts";
import { isOutspoken, type Reading, type TextKind } from "./reading.ts";
import { hasKeyRun, isAwkward, isOdd, mayBeAcronym } from "./shapes.ts";
import { ACCOUNT_WORDS, CAPTIONS, GREETINGS, NON_ANSWERS, PLACEHOLDERS } from "./vocabulary.ts";
import { is, type Word } from "./words.ts";

export const THRESHOLD = 10;
/** More than all the evidence against can outweigh. */
const CLEAR = 30;

/** `find` returns the word that raised it, or `true` for the whole text. */
export type Evidence = [
  weight: number,
  lookedForIn: TextKind[],
  code: FindingCode,
  examples: string,
  find: (r: Reading) => Word | string | boolean | undefined,
];

const HEADING: TextKind[] = ["name", "title"];
const PROSE: TextKind[] = ["prose"];
const ANY = [...HEADING, ...PROSE];
const [MARKER, PLACEHOLDER, MASH] = ["test-marker", "placeholder-text", "keyboard-mash"] as const;
const TRYING_OUT = /\b(try|look|see|check|play|work|later|something|wrong|mistake|random|stuff|this)/;

/** A few capitals are somebody's initials: ABC, HI, QA, S.I.C. */
const isInitials = ({ kind, text }: Reading): boolean =>
  kind === "name" && /^(\p{Lu}\P{L}*){1,3}$/u.test(text) &&
  !/^(ORG|TBD|FOO|XXX|ZZZ|DEV|N\/A|A B C|X Y( Z)?|.)$|\d/.test(text);
const isHollow = (r: Reading): boolean => r.substance.length === 0 && r.words.length > 0 && !isInitials(r);
const hasOneOf = (r: Reading, list: ReadonlySet<string>): boolean =>
  r.words.some(({ folded }) => list.has(folded));
const isAllOf = (r: Reading, list: ReadonlySet<string>): boolean =>
  !isInitials(r) &&
  (list.has(r.phrase.replace(/ ?123\d*$/, "")) ||
    (r.words.length > 1 && r.words.every(({ folded }) => list.has(folded))));
const isGeneric = (r: Reading): boolean =>
  count(r, "generic") > 0 && count(r, "number") <= 1 && !/\b\d{3,}|^(the|our) |\bone\b/.test(r.phrase) &&
  count(r, "generic", "filler", "id", "number") === r.words.length;
const heldKey = ({ words }: Reading): Word | undefined =>
  words.find((word) =>
    is(word, "substance") && /(\p{L})\1{3}/u.test(word.folded) && !mayBeAcronym(word.raw, 5)
  );
const appTalk = (r: Reading): number => count(r, "software", "generic");

// deno-fmt-ignore
export const FOR: Record<string, Evidence> = {
  "One of the operator's marker words": [CLEAR, ANY, MARKER, "Wetland rehearsal", (r) => r.ownMarker],
  "A key pressed to get past the box": [5, PROSE, "no-content", "x | dd | 1", (r) => /^([a-z\d])\1?$/.test(r.phrase)],
  "No answer yet": [0, PROSE, "no-content", "N/A | coming soon | .",
    (r) => NON_ANSWERS.has(r.phrase) || /^([a-z\d] ?){0,2}$/.test(r.phrase)],
  "Printers' filler": [CLEAR, ANY, "filler-text", "Lorem Ipsum Trust | Nunc eget dolor sed viverra", filler],
  "A heading of nothing but markers": [CLEAR, HEADING, PLACEHOLDER, "Test Org | staging | Unpublished | 测试",
    (r) => isHollow(r) && r.markers.find((word) =>
      is(word, "weak") ? r.kind === "title" && !count(r, "chatter") || hasOneOf(r, ACCOUNT_WORDS) || /published/.test(word.folded)
        : is(word, "marker", "decisive") || (!is(word, "homonym") && !(r.isProperName && count(r, "form"))))],
  "Prose of nothing but markers": [CLEAR, PROSE, PLACEHOLDER, "testing | Just a demo for now | sample text",
    (r) => isHollow(r) && r.markers.find((word) => isOutspoken(word) || (is(word, "weak") && r.words.length <= 3))],
  "A phrase that only testers write": [CLEAR, ANY, MARKER, "Meadow E2E Org | Oak fund, do not use",
    (r) => r.substance.length <= (r.kind === "prose" ? 6 : 4) && r.markers.find((word) => is(word, "decisive"))],
  "A marker set apart as a tag": [CLEAR, ANY, MARKER, "[TEST] Tree planting | Demo: Oak Fund", tag],
  "A marker that opens a short heading": [CLEAR, HEADING, MARKER, "Test reforestation", opener],
  "A marker that closes a short heading": [CLEAR, HEADING, MARKER, "Ma Earth Staging | Alpha QA Org", closer],
  "A marker beside a generated id": [CLEAR, HEADING, MARKER, "Seeded Oak 1718822400",
    (r) => count(r, "id") > 0 && r.substance.length <= 3 && r.markers[0]],
  "A marker glued into a handle": [CLEAR, HEADING, MARKER, "tobytest | Acmetest2",
    (r) => /^\p{Ll}|\d$/u.test(r.text) && gluedMarker(r)],
  "Only words for an account": [CLEAR, HEADING, PLACEHOLDER, "ORG 1 | My first organization",
    (r) => isGeneric(r) && hasOneOf(r, ACCOUNT_WORDS)],
  "One character, over and over": [CLEAR, ANY, "repeated-characters", "aaaa | zzz | ああああ",
    (r) => /^(\p{L})\1{2,}( (\p{L})\3{2,})*$/u.test(r.text.toLowerCase()) && !isInitials(r)],
  "A held key in a short name": [CLEAR, ["name"], "repeated-characters", "DripsOrrrrr",
    (r) => r.substance.length <= 2 && heldKey(r)],
  "A row of keys": [CLEAR, ANY, MASH, "asdfghjkl | qwertyuiop",
    (r) => hasKeyRun(r.phrase) && (r.kind !== "name" || r.phrase.length > 6) && mashedWord(r)],
  "A few words, over and over": [25, ANY, "heavy-repetition", "soon soon soon soon soon soon | 河边种树河边种树河边种树河边种树河边种树",
    (r) => (r.repeated ?? Infinity) <= 24],
  "A tester's remark as a heading": [21, HEADING, MARKER, "Ravi testing the upload | kelp test for Monday",
    (r) => !r.isProperName && !count(r, "form") && r.substance.length <= (appTalk(r) + count(r, "number") ? 2 : 1) &&
      r.markers.find(isOutspoken)],
  "A record that calls itself a test": [20, ANY, MARKER, "Ana's project to test Safe KYC",
    (r) => r.substance.length <= 3 && selfDescription(r)],
  "Prose that opens by saying so": [20, PROSE, MARKER, "A test project about bees, wasps, moths and flies",
    (r) => !(r.substance.length > 6 && /\btest of (whether|how)\b/.test(r.phrase)) &&
      (is(leadingMarker(r), "decisive") || leadingMarker(r) === selfDescription(r)) && leadingMarker(r)],
  "A marker in a short heading": [16, HEADING, MARKER, "Nick Test Base | Testing multisig payout",
    (r) => r.substance.length <= 2 && !count(r, "form") && !r.text.includes("&") && r.markers.find((word) =>
      word === r.words[0] ? word.folded === "test" || (word.folded === "testing" && !r.isProperName)
        : word.folded === "test" && !count(r, "connector") && !r.phrase.includes("the test"))],
  "Random keys": [15, ANY, MASH, "sdfsdf | jfkdls | help us kjehgv jdukfhw vmdfak",
    (r) => (r.kind === "prose" || r.text.length > 3) && mashedWord(r)],
  "A stock placeholder, or loose letters": [15, ANY, PLACEHOLDER, "foo | abc123 | John Doe | x y z",
    (r) => isAllOf(r, PLACEHOLDERS) || (/^[a-z]( [a-z]){0,3}$/i.test(r.text) && !isInitials(r))],
  "A tester's remark as prose": [14, PROSE, MARKER, "QAing the partner flow on desktop | Ravi is testing",
    (r) => r.substance.length <= 1 ? r.markers.find(isOutspoken)
      : r.substance.length <= Math.min(4, 1 + appTalk(r)) && leadingMarker(r)],
  "A marker glued into a word": [12, ANY, MARKER, "Oakitest | AnnaDemo", (r) => r.words.length <= 3 && gluedMarker(r)],
  "A passage pasted many times": [12, PROSE, "heavy-repetition", "We love the river and the wide open sea. ".repeat(6),
    (r) => r.repeated !== undefined],
  "A tester's word with nothing else": [12, HEADING, PLACEHOLDER, "Sample | junk data | Playwright User",
    (r) => isHollow(r) && r.markers.find((word) => is(word, "weak") || !r.isProperName || count(r, "number") || hasOneOf(r, ACCOUNT_WORDS))],
  "Only words for a record": [12, HEADING, PLACEHOLDER, "Project 2 | some title",
    (r) => isGeneric(r) && !mayBeAcronym(r.text, 6)],
  "No answer, or a greeting": [12, HEADING, PLACEHOLDER, "N/A | coming soon | hello world",
    (r) => isAllOf(r, NON_ANSWERS) || isAllOf(r, GREETINGS)],
  "A remark to oneself": [12, HEADING, PLACEHOLDER, "does this work? | enter a title",
    (r) => isHollow(r) && !r.isProperName && !count(r, "form") && (/^(try|check)(ing)?( \d+)?$/.test(r.phrase) ||
      (r.text.includes(" ") && count(r, "chatter") > 0 && (appTalk(r) > 0 || TRYING_OUT.test(r.phrase))))],
  "Prose about checking the app": [12, PROSE, MARKER, "Checking the avatar upload | QA of the signup form",
    (r) => /^(just )?(checking|verifying|qa|making sure)\b/.test(r.phrase) && r.substance.length <= 2 &&
      appTalk(r) >= r.substance.length && !/\b(at|engineer)\b/.test(r.phrase) && r.words.length > 1 && r.words[0]],
  "A script's identifier": [12, HEADING, MARKER, "ci_org_4k2vn5 | oak-1763262923",
    (r) => r.words.length > 1 && (appTalk(r) ? r.substance.length <= 1 : !r.text.includes(" ") && r.substance.length <= 2) &&
      r.words.find((word) => is(word, "id"))],
  "No letters": [10, ANY, PLACEHOLDER, "123 | 987654321 | 4/64/84",
    (r) => !/[\p{L}\p{Extended_Pictographic}\p{Regional_Indicator}]/u.test(r.text) &&
      (r.kind === "prose" || !/^\d{1,5}([./:-]\d{1,2})?$/.test(r.text) || /^(\d)\1*$|^0?123/.test(r.text))],
  "Prose of one word from a few keys": [10, PROSE, MASH, "asdad | Bbnn | erer", huddledWord],
  "The form's own caption": [10, PROSE, PLACEHOLDER, "Project description | Your text here",
    (r) => isHollow(r) && hasOneOf(r, CAPTIONS)],
  "An odd word as the whole text": [5, ANY, "suspicious-word", "lingling | d2cb | Ghj",
    (r) => r.words.length === 1 && r.words.find((word) => is(word, "id") || (is(word, "substance") &&
      (isAwkward(word) || huddledWord(r) || (r.kind !== "prose" && isOdd(word.folded) && !mayBeAcronym(word.raw, 5)))))],
  "Prose with nothing to say": [4, PROSE, "thin-text", "Hello world | My first project",
    (r) => isAllOf(r, GREETINGS) || isGeneric(r)],
  "A marker among other words": [5, HEADING, "suspicious-word", "Coastal Dev Partners",
    (r) => r.markers.find((word) => !is(word, "homonym"))],
  "A marker in brief prose": [5, PROSE, "suspicious-word", "Maria wanted her cousin to test",
    (r) => r.substance.length <= 5 && r.markers.find(isOutspoken)],
};

/** What speaks for a record: its texts that raised no evidence, and its details, such as a picture or a date. */
export interface Substance {
  headingWords: number;
  proseWords: number;
  /** The words of prose, if it is about the test that the heading names. */
  topicWords: number;
  details: number;
}

/** An example is a name, a description and a number of details that would be a test without its row. */
type Against = { weight: number; needs: keyof Substance; atLeast: number; example: [string, string, number] };

// deno-fmt-ignore
export const AGAINST: Record<string, Against> = {
  "A heading of several real words": { weight: -2, needs: "headingWords", atLeast: 2, example: ["Oak Wells", "Description", 0] },
  "Prose that says something": { weight: -3, needs: "proseWords", atLeast: 2, example: ["Project 9", "Village wells", 0] },
  "Prose of a sentence or more": { weight: -3, needs: "proseWords", atLeast: 6,
    example: ["asdf", "Volunteers dig deep village wells across Malawi", 0] },
  "Prose about the test that the heading names": { weight: -15, needs: "topicWords", atLeast: 6,
    example: ["Turbidity test", "Volunteers test turbidity below gold diggings and report muddy readings to fishers", 0] },
  "A detail beyond the text": { weight: -1, needs: "details", atLeast: 1, example: ["123", "", 1] },
  "A filled-in record": { weight: -4, needs: "details", atLeast: 3, example: ["Project 9", "", 3] },
  "Prose of a paragraph or more": { weight: -5, needs: "proseWords", atLeast: 20,
    example: ["Blind test project in rural Peru", `Farmers compare native potato varieties grown under frost, hail, drought;
      cooks rate flavour, texture, colour; schools record yields, prices, pests, weather, rainfall`, 0] },
};
