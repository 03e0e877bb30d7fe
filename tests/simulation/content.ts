/** The records that accounts write. Each version holds a word of its own, which can be searched for. */
import { ACTIVITY, createdAt, fullActivity, fullOrganization, fullProfile } from "@/tests/support/records.ts";
import { ORGANIZATION, PROFILE } from "@/tests/support/records.ts";

const SYLLABLES = ["bel", "cor", "dan", "fen", "gal", "hal", "lin", "mor", "nor", "ros"];

export const WORDS = /wen(?:bel|cor|dan|fen|gal|hal|lin|mor|nor|ros){4}by/gi;

export const wordFor = (number) =>
  `wen${[...String(number).padStart(4, "0")].map((digit) => SYLLABLES[digit]).join("")}by`;

const capital = (word) => word[0].toUpperCase() + word.slice(1);

const organizationWith = (word) => ({
  ...fullOrganization,
  urls: [{ url: `https://alderwick.sample/${word}`, label: "Donate" }],
});
const ORGANIZATIONS = {
  listed: organizationWith,
  unlisted: (word) => ({ ...organizationWith(word), visibility: "unlisted" }),
};

const PROFILES = {
  full: (word) => ({ ...fullProfile, displayName: `Alderwick ${capital(word)} Trust` }),
  bare: (word) => ({ displayName: `Alderwick ${capital(word)} Trust`, createdAt }),
  junk: (word) => ({ ...fullProfile, displayName: "Test Org", description: `Lorem ipsum dolor ${word}` }),
};

const ACTIVITIES = {
  full: (word) => ({ ...fullActivity, title: `Replanting the banks at ${capital(word)}` }),
  bare: (word) => ({
    title: `Replanting the banks at ${capital(word)}`,
    shortDescription: "Volunteers planted willow along the river.",
    createdAt,
  }),
  junk: (word) => ({ title: "Test", shortDescription: `Lorem ipsum dolor ${word}`, createdAt }),
};

/** The places that an account writes to, and the kinds of record that each can hold. */
export const SLOTS = {
  organization: { collection: ORGANIZATION, rkey: "self", kinds: ORGANIZATIONS },
  secondOrganization: { collection: ORGANIZATION, rkey: "3kaaaaaaaaaa2", kinds: ORGANIZATIONS },
  profile: { collection: PROFILE, rkey: "self", kinds: PROFILES },
  activity: { collection: ACTIVITY, rkey: "3kaaaaaaaaaa3", kinds: ACTIVITIES },
  secondActivity: { collection: ACTIVITY, rkey: "3kaaaaaaaaaa4", kinds: ACTIVITIES },
};

/** Fields that no rule reads, so none changes a tier. */
export const EXTRAS = {
  none: () => ({}),
  huge: (word) => ({ notes: `${word} ${"\u3316".repeat(21_000)} ${word}` }),
  marks: (word) => ({ notes: `${word} a${"\u0301\u0316".repeat(400)}` }),
  deep: (word) => ({ notes: Array.from({ length: 120 }).reduce((inner) => [inner], word) }),
  odd: (word) => ({ notes: `\0${word}\ud800`, "": { $type: "" }, value: null, records: [{ value: null }] }),
};

export const uriOf = (did, slot) => `at://${did}/${SLOTS[slot].collection}/${SLOTS[slot].rkey}`;

export const recordFor = (slot, kind, extra, word) => ({
  $type: SLOTS[slot].collection,
  ...SLOTS[slot].kinds[kind](word),
  ...EXTRAS[extra](word),
});
