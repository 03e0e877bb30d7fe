/** A receipt as a person reads it. Nothing here grows with the size of a record. */
import { isObject } from "@/lib/base/json.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { FactRecord, Facts } from "@/lib/labelers/contract/labeler.ts";
import { shownName } from "@/lib/labelers/contract/records.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { lookupsOf } from "@/lib/operations/audit/assurance.ts";
import { readingsOf, runningLabelerOf } from "@/lib/operations/audit/verify.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { previousPublicReceiptId, readShownBundle, type ReceiptBundle } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

const LONGEST_VALUE = 300;
const MOST_FIELDS = 40;
const MOST_CHANGES = 60;
const LOOK_BACK = 200;

export interface ShownRecord extends Pick<FactRecord, "uri" | "cid" | "cidIsUnconfirmed"> {
  fields: [name: string, text: string][];
  /** How many more there are. */
  more: number;
}

export interface Change {
  what: string;
  before: string;
  after: string;
}

export interface ReceiptView extends Pick<ReceiptBundle, "receipt" | "hash" | "signingKey"> {
  name: string | null;
  /** The subject's newest published receipt. */
  standingId: number | null;
  isUnlisted: boolean;
  /** Under other rules than those running, a criterion is known by its key alone. */
  isUnderRunningRules: boolean;
  tiers: Scheme["tiers"];
  criteria: Scheme["criteria"];
  signals: string[];
  notes: string[];
  /** `null` where none were kept. */
  records: ShownRecord[] | null;
  lookups: string[];
  settings: [name: string, text: string][];
  previous: { id: number; changes: Change[] } | null;
}

/** The caller has found the receipt to be visible. */
export function readReceiptView(db: Database, id: number, running: Rules): ReceiptView {
  const bundle = readBounded(db, id);
  const { receipt, hash, signingKey, inputs, config } = bundle;
  const labeler = config ? runningLabelerOf(receipt) : undefined;
  const judgement = inputs && config && labeler?.judge(inputs, config, Date.parse(receipt.decidedAt));
  const named = CATALOG.named(receipt.labeler);
  const criteria = labeler && config ? schemeOf(labeler, config).criteria : [];
  const findings = (kind: "signals" | "notes"): string[] =>
    (judgement ? messagesOf(judgement.verdict[kind]) : codesOf(receipt, kind)).slice(0, MOST_FIELDS).map(cut);
  const subject = readSubject(db, receipt);
  const previousId = previousPublicReceiptId(db, receipt, LOOK_BACK);
  return {
    receipt,
    hash,
    signingKey,
    name: judgement ? shownName(judgement) : null,
    standingId: subject?.receiptId ?? null,
    isUnlisted: subject?.unlisted ?? false,
    isUnderRunningRules: labeler !== undefined,
    tiers: named ? schemeOf(named, running).tiers : [],
    criteria,
    signals: findings("signals"),
    notes: findings("notes"),
    records: inputs && inputs.records.map(shownRecord),
    lookups: inputs ? lookupsOf(inputs).map(cut) : [],
    settings: Object.entries(config ?? {}).map(([name, value]) => [name, cut(textOf(value))]),
    previous: previousId
      ? { id: previousId, changes: changesBetween(readBounded(db, previousId), bundle, criteria) }
      : null,
  };
}

function readBounded(db: Database, id: number): ReceiptBundle {
  const bundle = readShownBundle(db, id) as ReceiptBundle;
  // Format 1 kept only the whole values.
  return bundle.receipt.format || !bundle.inputs ? bundle : { ...bundle, inputs: readingsOf(bundle.inputs) };
}

function shownRecord({ value, ...record }: FactRecord): ShownRecord {
  const fields = Object.entries(value).filter(([name]) => name !== "$type");
  return {
    ...record,
    fields: fields.slice(0, MOST_FIELDS).map(([name, item]) => [name, cut(textOf(item))]),
    more: Math.max(0, fields.length - MOST_FIELDS),
  };
}

function changesBetween(
  earlier: ReceiptBundle,
  later: ReceiptBundle,
  criteria: Scheme["criteria"],
): Change[] {
  const compared = (read: (bundle: ReceiptBundle) => [string, unknown][]): Change[] => {
    const [before, after] = [new Map(read(earlier)), new Map(read(later))];
    return [...new Set([...after.keys(), ...before.keys()])]
      .map((what) => ({ what, before: textOf(before.get(what)), after: textOf(after.get(what)) }))
      .filter(({ before, after }) => before !== after);
  };
  const titleOf = (key: string): string => criteria.find((criterion) => criterion.key === key)?.title ?? key;
  // An import has neither a verdict nor inputs to compare.
  const hasBoth = (part: (bundle: ReceiptBundle) => unknown): boolean => !!part(earlier) && !!part(later);
  return [
    ...compared(({ receipt }) => [["Tier", receipt.tier], ["Score", receipt.verdict?.score]]),
    ...!hasBoth(({ receipt }) => receipt.verdict) ? [] : compared(({ receipt, config }) => [
      ...Object.entries(receipt.verdict?.breakdown ?? {}).map((
        [key, points],
      ): [string, unknown] => [`Points: ${titleOf(key)}`, points]),
      ["Signals", codesOf(receipt, "signals").join(", ")],
      ["Notes", codesOf(receipt, "notes").join(", ")],
      ["Rule version", receipt.ruleVersion],
      ...Object.entries(config ?? {}),
    ]),
    ...hasBoth(({ inputs }) => inputs) ? compared(({ inputs }) => partsOf(inputs as Facts)) : [],
  ].slice(0, MOST_CHANGES).map(aroundDifference);
}

function partsOf(facts: Facts): [string, unknown][] {
  const nameOf = (uri: string): string => splitUri(uri).collection.split(".").at(-1) ?? "";
  return [
    ["Look-ups and pin", lookupsOf(facts).join(". ")],
    ...facts.records.flatMap(({ uri, cid, value }): [string, unknown][] => [
      [`Version of the ${nameOf(uri)}`, cid],
      ...Object.entries(value).map(([field, item]): [string, unknown] => [`${nameOf(uri)}.${field}`, item]),
    ]),
  ];
}

/** Two long texts are shown from a little before where they part. */
function aroundDifference({ what, before, after }: Change): Change {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const shown = (text: string): string =>
    cut(same < LONGEST_VALUE / 2 ? text : `…${text.slice(same - 40).toWellFormed()}`);
  return { what, before: shown(before), after: shown(after) };
}

function codesOf({ verdict }: Receipt, kind: "signals" | "notes"): string[] {
  return verdict?.[kind].map(({ code, field }) => field ? `${code} (${field})` : code) ?? [];
}

/** JSON without its punctuation. A reading is only so deep. */
function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join("; ");
  if (!isObject(value)) return String(value ?? "");
  if (value.$type === "blob") {
    return `${textOf(value.mimeType)}, ${textOf(value.size)} bytes, …${textOf(value.ref).slice(-8)}`;
  }
  return Object.entries(value).filter(([key]) => key !== "$type").map(([key, item]) =>
    `${key}: ${textOf(item)}`
  ).join(", ");
}

function cut(text: string): string {
  return excerpt(text, LONGEST_VALUE);
}
