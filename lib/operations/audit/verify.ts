/** Checks one receipt with nothing but the receipt and a public key. The audit runs this on every one. */
import { Buffer } from "node:buffer";
import { canonicalJson, hashOf } from "@/lib/base/hash.ts";
import { valuesOf } from "@/lib/engine/decide/case.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { readingOf } from "@/lib/protocol/events/reading.ts";
import { fromWire, signedBytes } from "@/lib/protocol/labels/label.ts";
import type { Verifier } from "@/lib/protocol/labels/signer.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";
import { seal, signedReceiptBytes } from "@/lib/store/ledger/receipt.ts";

/** Only `replayed` means that the verdict was computed again. */
export type Replay = "replayed" | "imported" | "purged" | "olderRules";

export class Mismatch extends Error {}

export function expect(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Mismatch(problem);
}

/** Throws `Mismatch` at the first thing that is wrong. A signature with no verifier is not checked. */
export async function verifyBundle(
  bundle: ReceiptBundle,
  verifiers: { receipt: Verifier | undefined; label: Verifier | undefined },
): Promise<Replay> {
  const { receipt, hash, inputs, config } = bundle;
  expect(hashOf(receipt) === hash, "its content does not match its hash");
  const isSigned = await verifiers.receipt?.(
    signedReceiptBytes(receipt.id, hash),
    Buffer.from(bundle.signature, "base64"),
  );
  expect(isSigned !== false, "its signature is not valid");
  expect(
    config && hashOf(config) === receipt.configHash,
    "its config is missing or does not match the config hash",
  );
  expect(inputs === null || hashOf(inputs) === receipt.inputsHash, "its inputs do not match the inputs hash");

  expect(
    bundle.labels.length === receipt.labels.length,
    `label ${receipt.labels.map(({ seq }) => seq).join(" or ")} is missing`,
  );
  for (const [index, { seq, ...promised }] of receipt.labels.entries()) {
    const { sig, ...label } = fromWire(bundle.labels[index] as ReceiptBundle["labels"][0]);
    expect(
      canonicalJson(label) === canonicalJson(promised),
      `label ${seq} differs from the one in the receipt`,
    );
    // An imported log may hold labels of an identity whose key we never had.
    if (label.src === receipt.src) {
      expect(
        await verifiers.label?.(signedBytes(label), sig) !== false,
        `the signature of label ${seq} is not valid`,
      );
    }
  }

  const labeler = CATALOG.named(receipt.labeler);
  if (receipt.inputsHash === null) return "imported";
  if (inputs === null) return "purged";
  if (labeler?.ruleVersion !== receipt.ruleVersion) return "olderRules";
  const records = inputs.records.map((record) => ({ ...record, value: readingOf(record.value).reading }));
  const judgement = labeler.judge({ ...inputs, records }, config, Date.parse(receipt.decidedAt));
  expect(
    canonicalJson(judgement && seal(judgement.verdict)) === canonicalJson(receipt.verdict),
    "the rules give another verdict for its inputs",
  );
  const values = valuesOf({ facts: inputs, judgement });
  expect(receipt.tier === (values[0] ?? null), "its tier does not follow from its verdict");
  // A withheld decision can only restate the tier that was already published.
  expect(
    receipt.status !== "published" || receipt.labels.every(({ neg, val }) => neg || values.includes(val)),
    "a label does not follow from its verdict",
  );
  return "replayed";
}
