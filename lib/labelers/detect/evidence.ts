/**
 * The evidence for and against a record being a test. Each text counts with the first row that it fits, and the record
 * is a test when all rows add up to `THRESHOLD`. A row's examples, divided by `|`, run as tests.
 */
import type { FindingCode } from "@/lib/labelers/contract/findings.ts";
import * as has from "./patterns.ts";
import { count, type Reading, type TextKind } from "./reading.ts";
import { isAwkward, isHuddled, KEY_RUN, mayBeAcronym, ODD_WORD } from "./shapes.ts";
import * as list from "./vocabulary.ts";
import { is, isOutspoken, type Word } from "./words.ts";

export const THRESHOLD = 10;
/** Outweighed by nothing; by a paragraph with details; by a sentence; by a few words. A hint needs a second one. */
const [CLEAR, STRONG, AMBIGUOUS, LIGHT, HINT] = [50, 21, 15, 12, 5];

/** Returns the word that raised the evidence, or `true` for the whole text. An example gives its `prose` after `>`. */
type Search = (r: Reading, prose: Reading[]) => Word | string | boolean | undefined;
/** `room` is the most words of substance that the text may have. */
type Row = [weight: number, where: TextKind[], room: number, code: FindingCode, examples: string, Search];

const [NAME, TITLE, PROSE]: [TextKind[], TextKind[], TextKind[]] = [["name"], ["title"], ["prose"]];
const [HEADING, ANY, ALL] = [[...NAME, ...TITLE], [...NAME, ...TITLE, ...PROSE], Infinity];
const [MARKER, PLACEHOLDER, MASH] = ["test-marker", "placeholder-text", "keyboard-mash"] as const;
const MUSING = /\b(try|look|see|check|play|work|later|something|wrong|mistake|random|stuff|this)/;
const REMARKS = [
  /^(checking|verifying|making sure|qa of|reproducing) |\b(see|check)(ing)? .*(works|happens|saves)( when|$)/,
  /just (check|see|try|play)ing|(want|trying|here) to (see|check)|(see|check)ing (if|how|what)|fill .*later/,
  /does (this|it) work|didn t (save|work)|not sure what|nothing (to see|here)|by (accident|mistake)/,
];

const marker = (fits: (w: Word, r: Reading) => boolean): Search => (r) => r.markers.find((w) => fits(w, r));
const unknown = (fits: (w: Word, r: Reading) => boolean): Search => (r) =>
  r.words.find((w) => has.isUnknown(w) && fits(w, r));
const hasOneOf = (r: Reading, set: ReadonlySet<string>): boolean => r.words.some((w) => set.has(w.folded));
const isAllOf = (r: Reading, set: ReadonlySet<string>): boolean =>
  set.has(r.phrase.replace(/ (?=\p{sc=Han})| ?123\d*$/gu, "")) ||
  (r.words.length > 1 && r.words.every((w) => set.has(w.folded)));
const isGeneric = (r: Reading): boolean =>
  count(r, "generic") > 0 && count(r, "number") <= 1 && !/\b\d{3,9}\b|^(the|our) |\bone\b/.test(r.phrase) &&
  count(r, "generic", "filler", "id", "number") === r.words.length;
const isCasual = (r: Reading): boolean => !r.isProperName && !count(r, "form");
const isDemo = (w: Word): boolean => /^(demo|dummy)$/.test(w.folded) && is(w.after, "generic", "number");
const isTesting = (w: Word, r: Reading): boolean =>
  w.folded === "testing" && ((isCasual(r) && has.opens(w)) || (r.substance.length <= 1 && !count(r, "form")));
const appTalk = (r: Reading): number => count(r, "software", "generic", "number");

// deno-fmt-ignore
export const FOR: Record<string, Row> = {
  "One of the operator's marker words": [CLEAR, ANY, ALL, MARKER, "Wetland rehearsal", (r) => r.ownMarker],
  "No answer yet": [0, PROSE, 2, "no-content", "N/A | coming soon | . | dd",
    (r) => list.NON_ANSWERS.has(r.phrase) || /^([a-z\d] ?){0,2}$/.test(r.phrase)],
  "Printers' filler": [CLEAR, ANY, ALL, "filler-text", "Lorem Ipsum Trust | Nunc eget dolor sed viverra", has.filler],
  "A leftover default": [CLEAR, ANY, 2, PLACEHOLDER, "undefined | No title", (r) => list.LEFTOVERS.has(r.phrase)],
  "Nothing but markers": [CLEAR, ANY, 0, PLACEHOLDER, "Test Org | testing | 测试",
    marker((w, r) => isOutspoken(w) && (is(w, "decisive") || !(r.isProperName && count(r, is(w, "marker") ? "connector" : "form"))))],
  "Nothing but an environment": [CLEAR, HEADING, 0, PLACEHOLDER, "staging | Demo project | Dummy Company Ltd",
    marker((w, r) => is(w, "environment", "everyday") &&
      !(r.isProperName && count(r, "form", "filler", "connector") > 0 && appTalk(r) === 0))],
  "Nothing but a stand-in": [CLEAR, [...TITLE, ...PROSE], 0, PLACEHOLDER, "mock | smoke | sample text",
    marker((w, r) => is(w, "weak", "everyday") && w.folded !== "dev" && r.words.length <= 3 &&
      !/^(the|our)$/.test(w.before.folded))],
  "Only words for an account": [CLEAR, HEADING, 0, PLACEHOLDER, "ORG 1 | My first organization | Sample Account",
    (r) => hasOneOf(r, list.ACCOUNT_WORDS) && (isGeneric(r) || count(r, "weak") > 0)],
  "A phrase that only testers write": [CLEAR, ANY, 6, MARKER, "Meadow E2E Org | Oak fund, do not use",
    marker((w, r) => is(w, "decisive") && (r.kind === "prose" || r.substance.length <= 4))],
  "A marker set apart as a tag": [CLEAR, ANY, ALL, MARKER, "[TEST] Tree planting | Ma Earth (Dev)", marker(has.isTag)],
  "An environment that ends a heading": [CLEAR, HEADING, 3, MARKER, "Ma Earth Staging | Oak QA Org | Oak Hill Demo",
    marker((w, r) => has.closes(w) && !has.isWovenIn(w, r) &&
      (is(w, "environment") || (w.folded === "demo" && r.kind === "name" && r.substance.length > 1)))],
  "A marker beside a generated id": [CLEAR, HEADING, 3, MARKER, "Seeded Oak 1718822400",
    marker((_, r) => count(r, "id") > 0)],
  "A marker glued into a handle": [CLEAR, HEADING, 1, MARKER, "oakitest | Acmetest2 | Oaktester",
    unknown((w, r) => /^\p{Ll}|(\d|tester|TESTER)$/u.test(r.text) && has.hasGluedMarker(w, r))],
  "A marker after a first name": [CLEAR, HEADING, 1, MARKER, "Tobytest | Maria Test",
    (r) => list.FIRST_NAMES.has(/^(\w+?)( s)? ?test(ing)? ?\d*$/.exec(r.phrase)?.[1] ?? "")],
  "One character, over and over": [CLEAR, ANY, 3, "repeated-characters", "aaaa | zzz | ああああ",
    (r) => /^(\p{L})\1{2,}( (\p{L})\3{2,})*$/iu.test(r.text)],
  "A held key in a short name": [CLEAR, NAME, 2, "repeated-characters", "DripsOrrrrr",
    unknown((w) => /(\p{L})\1{3}/u.test(w.folded) && is(w, "substance") && !mayBeAcronym(w.raw))],
  "A row of keys": [CLEAR, ANY, 3, MASH, "asdfghjkl | qwertyuiop",
    (r) => KEY_RUN.test(r.phrase) && (r.kind !== "name" || r.phrase.length > 6) && has.mashedWord(r)],
  "A few words, over and over": [STRONG, ANY, ALL, "heavy-repetition",
    `${"soon ".repeat(6)}| ${"河边种树".repeat(5)}`, (r) => r.repeated <= 24],
  "A record that calls itself a test": [STRONG, ANY, 3, MARKER, "Ana's project to test Safe KYC | Oak Test 2",
    marker((w, r) => isOutspoken(w) && (has.describesRecord(w, r) || (has.closes(w) && /^\d\d?$/.test(w.after.raw))))],
  "Prose that opens by saying so": [STRONG, PROSE, ALL, MARKER, "A test project about bees, wasps, moths and flies",
    marker((w, r) => isOutspoken(w) && has.opens(w) && (is(w, "decisive") || has.describesRecord(w, r)) &&
      !(r.substance.length > 6 && /\btest of (whether|how)\b/.test(r.phrase)))],
  "A tester's remark as a heading": [STRONG, HEADING, 2, MARKER, "Ravi testing the upload | kelp test for Monday",
    marker((w, r) => isOutspoken(w) && isCasual(r) && r.substance.length <= 1 + appTalk(r))],
  "A marker that opens a short heading": [AMBIGUOUS, HEADING, 3, MARKER, "Test Aankoop | Testing quadratic voting",
    marker((w, r) => has.opens(w) && (is(w, "marker") || isTesting(w, r)) && !has.isJoined(r) &&
      r.substance.length <= (appTalk(r) > 0 ? 3 : 2) &&
      (!count(r, "connector") || (w.folded === "test" && !count(r, "form"))))],
  "A marker that ends a short heading": [AMBIGUOUS, HEADING, 3, MARKER, "Tree planting test | Klima Demo",
    marker((w, r) => has.closes(w) && !has.isWovenIn(w, r) &&
      (is(w, "marker") || (r.kind === "name" && (/^(demo|dummy|sandbox|fixture)$/.test(w.folded) || isTesting(w, r)))))],
  "A marker inside a short heading": [AMBIGUOUS, HEADING, 2, MARKER, "Nick Test Base | Jo's dummy project",
    marker((w, r) => (isDemo(w) || (w.folded === "test" && !has.isWovenIn(w, r))) && !count(r, "form"))],
  "A stock placeholder, or loose letters": [AMBIGUOUS, ANY, 4, PLACEHOLDER, "foo | abc123 | John Doe | x y z",
    (r) => isAllOf(r, list.PLACEHOLDERS) || /^[a-z]( [a-z]){0,3}$/i.test(r.text)],
  "Random keys": [AMBIGUOUS, ANY, ALL, MASH, "sdfsdf | jfkdls | iuhiuh | help us kjehgv jdukfhw vmdfak",
    (r) => (r.kind === "prose" || r.text.length > 3) && has.mashedWord(r)],
  "A duplicate's name": [AMBIGUOUS, HEADING, ALL, PLACEHOLDER, "Copy of Oak Wells | Oaks (copy) | Oaks copy 2",
    (r) => /^cop(y of|ia de|ie de) |\(copy\W*\d*\)$| (- copy|copy \d+)$/i.test(r.text)],
  "A tester's remark as prose": [AMBIGUOUS, PROSE, 4, MARKER, "QAing the partner flow on desktop | Ravi is testing",
    marker((w, r) => (isOutspoken(w) || isDemo(w)) &&
      r.substance.length <= 1 + (has.opens(w) ? count(r, "software") + Number(has.describesRecord(w, r)) : 0))],
  "A marker glued into a word": [LIGHT, ANY, 1, MARKER, "Oakitest | FairTest | AnnaDemo",
    unknown((w, r) => r.words.length <= 3 && has.hasGluedMarker(w, r))],
  "A passage pasted many times": [LIGHT, PROSE, ALL, "heavy-repetition",
    `${"We love the river and the wide open sea. ".repeat(6)}| fig, fig, fig, fig | oak fund oak fund oak fund`,
    (r) => r.repeated < Infinity || /^(\p{L}.{1,40}?)(\s*\1){2,}$|^(\p{L}+)(\P{L}+\3){3,}\P{L}*$/iu.test(r.text)],
  "A tester's word with nothing else": [LIGHT, HEADING, 0, PLACEHOLDER, "Draft | junk data | Playwright User",
    marker((w, r) => is(w, "weak") || !r.isProperName || count(r, "number") > 0 || hasOneOf(r, list.ACCOUNT_WORDS))],
  "Only words for a record": [LIGHT, HEADING, 0, PLACEHOLDER, "Project 2 | some title | My Awesome Project",
    (r) => isGeneric(r) && !/^\p{Lu}{4,6}$/u.test(r.text)],
  "No answer, or a greeting": [LIGHT, HEADING, 3, PLACEHOLDER, "none | not available | hello world",
    (r) => isAllOf(r, list.NON_ANSWERS) || isAllOf(r, list.GREETINGS)],
  "A remark to oneself": [LIGHT, HEADING, 0, PLACEHOLDER, "does this work? | enter a title | trying 2",
    (r) => isCasual(r) && count(r, "chatter") > 0 &&
      (/^(try|check)/.test(r.phrase) || (r.text.includes(" ") && (appTalk(r) > 0 || MUSING.test(r.phrase))))],
  "A tester's scenario": [LIGHT, HEADING, 1, PLACEHOLDER, "project without a logo | Org with empty banner",
    (r) => r.substance.length < count(r, "software") &&
      r.words.some((w) => /^with(out)?$/.test(w.folded) && is(w.before, "generic") && has.opens(w))],
  "Prose about checking the app": [LIGHT, PROSE, 1, MARKER, "Checking the avatar upload | not sure what to put",
    (r) => REMARKS.some((remark) => remark.test(r.phrase)) && r.substance.length < Math.max(1, appTalk(r))],
  "A script's identifier": [LIGHT, HEADING, 2, MARKER, "ci_org_4k2vn5 | oak-1763262923",
    unknown((w, r) => is(w, "id") && r.words.length > 1 && (!r.text.includes(" ") || r.substance.length === 0))],
  "No text says anything": [LIGHT, HEADING, 3, "empty-record", "nice > very nice | asdea > dasea", has.saysNothing],
  "No letters": [THRESHOLD, ANY, 0, PLACEHOLDER, "123 | 987654321 | 4/64/84",
    (r) => !/[\p{L}\p{Extended_Pictographic}\p{Regional_Indicator}]/u.test(r.text) &&
      (r.kind === "prose" || !/^\d{1,5}([./:-]\d{1,2})?$/.test(r.text) || /^(\d)\1*$|^0?123/.test(r.text))],
  "Prose of one word from a few keys": [THRESHOLD, PROSE, 1, MASH, "dasad | Bbnn | erer",
    unknown((w, r) => r.words.length === 1 && isHuddled(w))],
  "Prose that opens by testing a product": [THRESHOLD, PROSE, 3, MARKER, "Testing Oak Pay | Test of Oak Pay",
    marker((_, r) => /^test(ing| of) /.test(r.phrase) && r.substance.length <= 2 + count(r, "software") &&
      (count(r, "software") > 0 || r.substance.some(({ raw }) => /^\p{Lu}/u.test(raw))))],
  "The form's own caption": [THRESHOLD, PROSE, 0, PLACEHOLDER, "Your text here", (r) => hasOneOf(r, list.CAPTIONS)],
  "An odd word as the whole text": [HINT, ANY, 1, "suspicious-word", "lingling | d2cb | Ghj",
    unknown((w, r) => r.words.length === 1 && !mayBeAcronym(w.raw) &&
      (is(w, "id") || isAwkward(w) || isHuddled(w) || (r.kind !== "prose" && ODD_WORD.test(w.folded))))],
  "Prose with nothing to say": [4, PROSE, 2, "thin-text", "Hello world | My first project",
    (r) => isAllOf(r, list.GREETINGS) || isGeneric(r)],
  "A marker among other words": [HINT, HEADING, ALL, "suspicious-word", "Coastal Dev Partners",
    marker((w) => !is(w, "homonym"))],
  // It weighs nothing, but prose that fits a row no longer speaks for its record.
  "A tester's phrase in longer prose": [0, PROSE, ALL, "suspicious-word",
    "We dig wells with hill farmers and teach pupils hygiene. Please ignore.", marker((w) => is(w, "decisive"))],
};

/** What speaks for a record: the words of its texts that raised no evidence, and its details, such as a picture. */
export type Substance = Record<"headingWords" | "proseWords" | "topicWords" | "details", number>;
/** An example is a name, a description and a number of details that would be a test without its row. */
type Against = [weight: number, needs: keyof Substance, atLeast: number, example: [string, string, number]];

// deno-fmt-ignore
export const AGAINST: Record<string, Against> = {
  "A heading of several real words": [-2, "headingWords", 2, ["Oak Wells", "Description", 0]],
  "Prose that says something": [-3, "proseWords", 2, ["Project 9", "Village wells", 0]],
  "Prose of a sentence or more": [-3, "proseWords", 4, ["Klima Demo", "A monthly march for climate justice", 0]],
  "Prose of a paragraph or more": [-5, "proseWords", 20, ["Blind test project in Peru", `Farmers compare native
    potato varieties grown under frost, hail, drought; cooks rate flavour, texture, colour; schools record yields,
    prices, pests, weather, rainfall`, 1]],
  "Prose about the test that the heading names": [-15, "topicWords", 6,
    ["Turbidity test", "Volunteers run a turbidity test below gold diggings and report muddy readings to fishers", 0]],
  "A detail beyond the text": [-1, "details", 1, ["123", "", 1]],
  "A filled-in record": [-4, "details", 3, ["Project 9", "", 3]],
};
