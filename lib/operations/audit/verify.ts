/** Checks one receipt with nothing but the receipt and a public key. The audit runs this on every one. */
import { Buffer } from "node:buffer";
import { canonicalJson, hashOf } from "@/lib/base/hash.ts";
import { valuesOf } from "@/lib/engine/decide/case.ts";
import type { FactRecord, Facts, Judgement, Labeler } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { readingOf } from "@/lib/protocol/events/reading.ts";
import { fromWire, signedBytes } from "@/lib/protocol/labels/label.ts";
import { signedReceiptBytes } from "@/lib/protocol/labels/public_ledger.ts";
import { createVerifier, type Verifier } from "@/lib/protocol/labels/signer.ts";
import { hasCid } from "@/lib/protocol/lookups/record_proof.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";
import { type Receipt, seal } from "@/lib/store/ledger/receipt.ts";

/** Only `replayed` means that the verdict was computed again. */
export type Replay = "replayed" | "imported" | "purged" | "olderRules";

/** The last three are why a CID was not recomputed. `unchecked` is a mismatch in a receipt of format 1. */
export type CidCheck = "recomputed" | "absent" | "unconfirmed" | "unchecked";

export interface Verified {
  replay: Replay;
  /** One for each record in the inputs. */
  cids: CidCheck[];
}

export class Mismatch extends Error {}

export function expect(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Mismatch(problem);
}

export function refuse(problem: string | undefined): void {
  if (problem) throw new Mismatch(problem);
}

/** Throws `Mismatch` at the first thing that is wrong. With no verifier, the caller has checked the signatures. */
export async function verifyBundle(bundle: ReceiptBundle, verifier?: Verifier): Promise<Verified> {
  const { receipt, hash, inputs, config } = bundle;
  expect(hashOf(receipt) === hash, "its content does not match its hash");
  const isSigned = await verifier?.(
    signedReceiptBytes(receipt.id, hash),
    Buffer.from(bundle.signature, "base64"),
  );
  expect(isSigned !== false, "its signature is not valid");
  expect(
    config && hashOf(config) === receipt.configHash,
    "its config is missing or does not match the config hash",
  );
  expect(inputs === null || hashOf(inputs) === receipt.inputsHash, "its inputs do not match the inputs hash");
  await checkLabels(bundle, bundle.retiredKey ? await createVerifier(bundle.retiredKey) : verifier);
  if (receipt.inputsHash === null) return { replay: "imported", cids: [] };
  if (inputs === null) return { replay: "purged", cids: [] };

  expect(inputs.subject === receipt.subject, "its inputs are another subject's");
  const cids: CidCheck[] = [];
  for (const record of inputs.records) cids.push(await checkRecord(receipt, record));
  const labeler = runningLabelerOf(receipt);
  if (!labeler) return { replay: "olderRules", cids };
  checkVerdict(receipt, inputs, labeler.judge(readingsOf(inputs), config, Date.parse(receipt.decidedAt)));
  return { replay: "replayed", cids };
}

/** The labeler, if this release has the rules that the receipt was made by. */
export function runningLabelerOf({ labeler: name, ruleVersion }: Receipt): Labeler | undefined {
  const labeler = CATALOG.named(name);
  return labeler?.ruleVersion === ruleVersion ? labeler : undefined;
}

export function readingsOf(facts: Facts): Facts {
  return {
    ...facts,
    records: facts.records.map((record) => ({ ...record, value: readingOf(record.value).reading })),
  };
}

async function checkLabels(
  { receipt, labels }: ReceiptBundle,
  verifier: Verifier | undefined,
): Promise<void> {
  expect(
    labels.length === receipt.labels.length,
    `label ${receipt.labels.map(({ seq }) => seq).join(" or ")} is missing`,
  );
  for (const [index, { seq, ...promised }] of receipt.labels.entries()) {
    const { sig, ...label } = fromWire(labels[index] as ReceiptBundle["labels"][0]);
    expect(
      canonicalJson(label) === canonicalJson(promised),
      `label ${seq} differs from the one in the receipt`,
    );
    // An imported log may hold labels of an identity whose key we never had.
    if (label.src !== receipt.src && receipt.inputsHash === null) continue;
    expect(await verifier?.(signedBytes(label), sig) !== false, `the signature of label ${seq} is not valid`);
  }
}

async function checkRecord(
  { subject, format }: Receipt,
  { uri, cid, cidIsUnconfirmed, value }: FactRecord,
): Promise<CidCheck> {
  expect(uri === subject || splitUri(uri).did === subject, `${uri} is not a record of its subject`);
  if (cid === null) return "absent";
  if (await hasCid(value, cid)) return "recomputed";
  expect(!format || cidIsUnconfirmed, `the words of ${uri} are not those that its CID names`);
  return format ? "unconfirmed" : "unchecked";
}

function checkVerdict(receipt: Receipt, facts: Facts, judgement: Judgement | null): void {
  expect(
    canonicalJson(judgement && seal(judgement.verdict)) === canonicalJson(receipt.verdict),
    "the rules give another verdict for its inputs",
  );
  const values = valuesOf({ facts, judgement });
  expect(receipt.tier === (values[0] ?? null), "its tier does not follow from its verdict");
  for (const { src, uri } of receipt.labels) {
    expect(src === receipt.src, "a label is another labeler's");
    expect(splitUri(uri).did === splitUri(receipt.subject).did, "a label is on another account");
  }
  // A withheld decision can only restate the tier that was already published, which the audit checks.
  expect(
    receipt.status !== "published" ||
      receipt.labels.every(({ neg, val, uri }) =>
        neg || ([...values, ...judgement?.marks ?? []].includes(val) && judgement?.labelUris.includes(uri))
      ),
    "a label does not follow from its verdict",
  );
}
