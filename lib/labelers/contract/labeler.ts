import type { Rules } from "@/lib/config/settings.ts";
import type { ClaimFacts } from "@/lib/drift/rules/labeler.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { RecordAddress } from "@/lib/protocol/events/events.ts";
import type { Criterion } from "./rubric.ts";

export const LABELER_NAMES = ["org", "activity", "drift"] as const;
export type LabelerName = typeof LABELER_NAMES[number];

export interface FactRecord {
  uri: string;
  cid: string | null;
  value: JsonObject;
}

/** An operator's pin. */
export interface Override {
  tier: string;
  reason: string;
  expiresAt: string | null;
}

export interface Classification {
  label: string;
  score: number;
}

/** All that is known of a subject. A receipt keeps this, so it must be plain JSON. */
export interface Facts {
  subject: string;
  /** At most one record of each collection. */
  records: FactRecord[];
  pdsHost: string | null;
  /** Those of its URLs that were checked and found dead. */
  deadUrls?: string[];
  classification?: Classification;
  /** How many of the account's records, this one included, differ from it only by a counter. */
  lookalikes?: number;
  /** For a post, which is not kept as a record. */
  claim?: ClaimFacts;
  /** A labeler takes no notice of this. It is applied to the verdict afterwards. */
  override?: Override;
}

/** A test signal or a validation note. */
export interface Finding {
  /** Stable across releases, unlike the message. */
  code: string;
  field: string;
  /** The part of the record that triggered it. */
  text: string;
  message: string;
}

export interface Verdict {
  tier: string;
  score: number;
  /** Points by criterion. They add up to the score. */
  breakdown: Record<string, number>;
  signals: Finding[];
  notes: Finding[];
}

/** A verdict with what the engine needs to publish and list it. */
export interface Judgement {
  verdict: Verdict;
  /** URI of the record that was judged. */
  uri: string;
  name: string;
  unlisted: boolean;
  /** What the label is attached to. */
  labelUris: string[];
  /** Where a subject can have several values at once: all of them, the tier first. */
  values?: string[];
  /** When the labels stop applying. */
  expiresAt?: number;
  /** The next moment at which time alone changes the verdict. */
  reviewAt: number | null;
}

export interface Tier {
  /** The label value on the wire. */
  value: string;
  glyph: string;
  name: string;
  description: string;
  /** The lowest score that earns it; absent where the tier does not follow from the score. */
  minScore?: number;
  /** The name that budgets and decision lists use, where it is not the value itself. */
  ruleId?: string;
}

export function ruleIdOf(tier: Tier): string {
  return tier.ruleId ?? tier.value;
}

/** A labeler touches no network, database or clock. */
export interface Labeler {
  name: LabelerName;
  /** What its subjects are called on a page. */
  noun: { one: string; many: string };
  /** Raised whenever the same facts and rules could give another verdict. */
  ruleVersion: number;
  /** A record in this collection makes a subject. */
  mainCollection: string;
  collections: readonly string[];
  tiers: readonly Tier[];
  criteria(rules: Rules): Criterion[];
  /** The DID or record URI whose verdict depends on this record. */
  subjectOf(record: RecordAddress): string;
  /** The URLs worth checking, the most important first. A gap still takes its place in the allowance. */
  urlsIn?(records: FactRecord[], rules: Rules): (string | undefined)[];
  /** What the classifier is asked: the class of a sincere record, and the text to classify. */
  classifier?: { goodClass: string; textOf(records: FactRecord[]): string };
  /** A key shared by records that differ only by a counter, and how many of them make a flood. */
  templates?: { keyOf(record: JsonObject): string | null; floodSize: number };
  /** Returns `null` when the facts hold nothing to label. */
  judge(facts: Facts, rules: Rules, now: number): Judgement | null;
}
