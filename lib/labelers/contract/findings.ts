import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import type { Finding } from "./labeler.ts";

const MAX_FINDINGS = 50;

/** Every signal and note has a stable code, and words that follow the field's name. */
export const SIGNALS = {
  "test-pds": "is a host for test accounts",
  "placeholder-text": "is placeholder text",
  "test-marker": "is marked as a test",
  "keyboard-mash": "looks like random key presses",
  "repeated-characters": "has a run of one character",
  "filler-text": "holds filler text",
  "placeholder-domain": "is on a domain reserved for examples",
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
  "not-public-url": "is not a public http(s) URL",
  "invalid-date": "is not a date",
  "future-date": "is in the future",
  "invalid-location": "does not point at a location record",
  "malformed-field": "is malformed and was ignored",
  "invalid-record": "does not match its lexicon, so only its usable fields count",
  "no-profile-name": "is missing, so the DID is shown instead",
  "little-metadata": "holds almost no information",
} as const;

const FINDINGS = { ...SIGNALS, ...NOTES };

export type FindingCode = keyof typeof FINDINGS;

export function finding(code: FindingCode, field: string, trigger = ""): Finding {
  const text = excerpt(singleLine(trigger.slice(0, 1000)).toWellFormed());
  return { code, field, text, message: `${field} ${FINDINGS[code]}${text ? `: "${text}"` : ""}` };
}

/** Drops gaps and repeats, and caps the list so that a record with thousands of bad entries stays readable. */
export function distinct(findings: (Finding | undefined)[]): Finding[] {
  const found = findings.filter((item) => item !== undefined);
  return [...new Map(found.map((item) => [item.message, item])).values()].slice(0, MAX_FINDINGS);
}

export function messagesOf(findings: readonly Finding[]): string[] {
  return findings.map(({ message }) => message);
}
