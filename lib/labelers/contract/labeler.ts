import type { JsonObject } from "@/lib/base/json.ts";
import type { Rules, SettingTable } from "@/lib/config/settings.ts";
import { type RecordAddress, recordUri } from "@/lib/protocol/events/events.ts";
import type { SiteMethod } from "@/lib/protocol/lookups/site_proof.ts";
import type { Criterion } from "./rubric.ts";

export interface FactRecord {
  uri: string;
  cid: string | null;
  /** The value did not hash to its CID when it arrived, so a later mismatch shows no tampering. */
  cidIsUnconfirmed?: true;
  /** A labeler is given the bounded reading, and a receipt holds the whole. */
  value: JsonObject;
}

/** An operator's pin. */
export interface Override {
  tier: string;
  reason: string;
  expiresAt: string | null;
}

/** What the classifier is asked beside each labeler's own class for a sincere record. */
export const JUNK_CLASSES = ["test or placeholder data", "song lyrics or copypasta", "spam or gibberish"];

export interface Classification {
  label: string;
  score: number;
}

/** How an account has shown that a website is its own. */
export interface Proof {
  method: "handle" | SiteMethod;
  /** A host or, where only one page named the account, that page. */
  site: string;
}

/** A record that another refers to. */
export interface Reference {
  uri: string;
  /** Its text is judged. Otherwise it only has to be there. */
  isRead?: boolean;
}

/** A label that goes beside the tier. */
export interface Mark extends Pick<Tier, "value" | "glyph" | "name" | "description"> {
  /** The rule setting that has it published. */
  setting: string;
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
  /** Those of its references that their PDS says are not there. */
  missingRecords?: string[];
  /** The text of each document that it refers to, by URI, once that has been fetched. */
  referencedTexts?: Record<string, string>;
  proof?: Proof;
  /** It has no proof, and uses the name and website of an account that has. */
  isImitation?: true;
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
  /** Its website's host and path, for lists and search. It is in no receipt. */
  website?: string;
  /** What the label is attached to. */
  labelUris: string[];
  /** Where a subject can have several values at once: all of them, the tier first. */
  values?: string[];
  /** The marks that it has earned, of those that are published. A pin leaves them alone. */
  marks?: string[];
  /** The proof of its website, for lists. */
  proof?: Proof["method"];
  /** Ties the labels to one version of the record. */
  cid?: string;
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
  /** The rule setting that moves `minScore`, which is then only the default. `tiersOf` gives the value in force. */
  minScoreSetting?: string;
  /** The name that budgets and decision lists use, where it is not the value itself. */
  ruleId?: string;
}

export function ruleIdOf(tier: Tier): string {
  return tier.ruleId ?? tier.value;
}

/** A field of the form on `/check`. */
export interface FormField {
  name: string;
  label: string;
  type: "text" | "date" | "lines" | "code" | "checkbox";
}

/** All that the rest of Assay knows of a labeler. It touches no network, database or clock. */
export interface Labeler<Own extends Rules = Rules> {
  /** Its name in `LABELERS`, in receipts and in the API. */
  name: string;
  /** What its subjects are called on a page. */
  noun: { one: string; many: string };
  /** Raised whenever the same facts and rules could give another verdict. */
  ruleVersion: number;
  /** A record in this collection makes a subject. */
  mainCollection: string;
  collections: readonly string[];
  /**
   * `account` joins an account's records under its DID, and `record` judges each by itself. `stream` reads the
   * whole network from Jetstream, keeps no records, has its facts from a plugin, and emits only once confirmed.
   */
  scope: "account" | "record" | "stream";
  /** The key that holds a subject's name in `/api/recent`; `title` if absent. */
  nameKey?: string;
  tiers: readonly Tier[];
  marks?: readonly Mark[];
  /** Its settings that can change a verdict or a label. Receipts record their values. */
  ruleSettings?: SettingTable;
  /** Its other settings. */
  settings?: SettingTable;
  criteria(rules: Own): Criterion[];
  /** What its labels are attached to, where a setting can make that more than its scope says. */
  labelTargets?(rules: Own): ("did" | "record")[];
  /** Whether the records ask to stay off public lists. It is asked whatever becomes of the verdict. */
  isUnlisted?(records: FactRecord[]): boolean;
  /** The URLs worth checking, the most important first. A gap still takes its place in the allowance. */
  urlsIn?(records: FactRecord[], rules: Own): (string | undefined)[];
  /** The records that a verdict depends on, beside the subject's own. */
  referencesIn?(records: FactRecord[]): Reference[];
  /** The name and website that an account gives as its own, and may prove. */
  siteClaimIn?(records: FactRecord[], rules: Own): { name: string; website: URL } | undefined;
  /** What the classifier is asked: the class of a sincere record, and the text to classify. */
  classifier?: { goodClass: string; textOf(records: FactRecord[]): string };
  /** A key shared by records that differ only by a counter, and how many of them make a flood. */
  templates?: { keyOf(record: JsonObject): string | null; floodSize: number };
  /** Its tab on `/check`: the fields, and the records that their values stand for. */
  form?: {
    fields: readonly FormField[];
    recordsOf(values: FormValues): JsonObject[];
    /** The way back, as far as the fields can hold what the records say. */
    valuesOf?(records: FactRecord[], rules: Rules): Record<string, string>;
  };
  /** By criterion key, a short text for what was judged; empty where the records have nothing. It is in no receipt. */
  judgedValues?(facts: Facts, rules: Own, now: number): Record<string, string>;
  /** Returns `null` when the facts hold nothing to label. */
  judge(facts: Facts, rules: Own, now: number): Judgement | null;
}

export type FormValues = Record<string, string | undefined>;

/** The DID or record URI whose verdict depends on this record. */
export function subjectOf({ scope }: Pick<Labeler, "scope">, record: RecordAddress): string {
  return scope === "account" ? record.did : recordUri(record);
}

export function labelTargetsOf(labeler: Labeler, rules: Rules): ("did" | "record")[] {
  return labeler.labelTargets?.(rules) ?? [labeler.scope === "account" ? "did" : "record"];
}

export function publishedMarksOf({ marks = [] }: Labeler, rules: Rules): Mark[] {
  return marks.filter(({ setting }) => Reflect.get(rules, setting) === true);
}

/** Those that keep whole records and score them against a rubric. */
export function recordLabelers(labelers: readonly Labeler[]): Labeler[] {
  return labelers.filter(({ scope }) => scope !== "stream");
}

/** The name of a subject whose records give none. */
export function fallbackName(subject: string): string {
  return subject.startsWith("did:") ? `${subject.replace("did:plc:", "").slice(0, 12)}…` : "Untitled";
}
