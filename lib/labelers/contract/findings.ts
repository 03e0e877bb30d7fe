import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import type { Finding } from "./labeler.ts";

export const MAX_FINDINGS = 50;

/** What a message calls a field, where that is not the words of its key. */
const FIELD_NAMES: Record<string, string> = {
  displayName: "The name",
  shortDescription: "The summary",
  foundedDate: "The founding date",
  urls: "A link",
  contributors: "A contributor",
  contributions: "A contributor",
  contributorsWeights: "The list of weights",
  locations: "The list of locations",
  rights: "The statement of rights",
  pds: "The account's server",
};

/**
 * Every signal and note has a stable code, and words that follow the field's name. A signal that the rest of its
 * record outweighs becomes a note.
 */
export const SIGNALS = {
  "test-pds": "is a host for test accounts",
  "placeholder-text": "is placeholder text",
  "test-marker": "has a word that marks a test",
  "keyboard-mash": "looks like random key presses",
  "repeated-characters": "has a run of one character",
  "filler-text": "holds filler text",
  "placeholder-domain": "is on a domain reserved for examples",
  "empty-record": "says little, and so does the rest of the record",
  "title-is-summary": "is short and the same as the summary",
  "template-flood": "is one of many from this account that differ only by a counter",
  "heavy-repetition": "is almost all repetition",
  "classifier": "was classed as junk",
} as const;

export const NOTES = {
  "repetition": "repeats itself",
  "duplicate-fields": "is the same as the summary",
  "reversed-dates": "is before the start date",
  "invalid-weight": "has a weight that is not a positive number",
  "dead-url": "does not answer",
  "suspicious-word": "has a word that test records often use",
  "no-content": "says nothing, so it earns no points",
  "thin-text": "says very little",
  "not-public-url": "is not a public address with https:// or http:// in front",
  "invalid-date": "is not a date such as 2005-03-01",
  "future-date": "is in the future",
  "invalid-location": "does not point at a location record",
  "missing-record": "points at a record that its server says is not there",
  "imitation":
    "is used with this name by another account, which has proved that the site is its own. Without such a proof, the tier stays below High Quality",
  "malformed-field": "is not in a usable form, and was ignored",
  "invalid-record": "was saved in a form that some apps may refuse",
  "no-profile-name": "is missing, so the account's identifier is shown instead",
  "little-metadata": "holds almost no information",
} as const;

const FINDINGS = { ...SIGNALS, ...NOTES };

export type FindingCode = keyof typeof FINDINGS;

export function finding(code: FindingCode, field: string, trigger = ""): Finding {
  const text = excerpt(singleLine(trigger.slice(0, 1000)).toWellFormed());
  const name = FIELD_NAMES[field] ?? `The ${field.replace(/[A-Z]/g, " $&").toLowerCase()}`;
  return { code, field, text, message: `${name} ${FINDINGS[code]}${text ? `: "${text}"` : ""}` };
}

/** Drops gaps and repeats, and caps the list so that a record with thousands of bad entries stays readable. */
export function distinct(findings: (Finding | undefined)[]): Finding[] {
  const found = findings.filter((item) => item !== undefined);
  return [...new Map(found.map((item) => [item.message, item])).values()].slice(0, MAX_FINDINGS);
}

export function messagesOf(findings: readonly Finding[]): string[] {
  return findings.map(({ message }) => message);
}
