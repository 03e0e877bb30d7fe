import { Buffer } from "node:buffer";
import { hashOf } from "@/lib/base/hash.ts";
import { signedBytes, toWire } from "@/lib/protocol/labels/label.ts";
import { signedReceiptBytes } from "@/lib/protocol/labels/public_ledger.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { runningLabelerOf } from "@/lib/operations/audit/verify.ts";
import { seal } from "@/lib/store/ledger/receipt.ts";
import { PUBLIC_KEY, SIGNING_KEY } from "./records.ts";

/** What someone with the key can make of a receipt: any change, with every hash and signature put right. */
export async function forge(original, change) {
  const signer = await createSigner(SIGNING_KEY);
  const bundle = JSON.parse(JSON.stringify(original));
  change(bundle);
  const { receipt } = bundle;
  receipt.inputsHash = hashOf(bundle.inputs);
  bundle.hash = hashOf(receipt);
  bundle.signature = Buffer.from(await signer.sign(signedReceiptBytes(receipt.id, bundle.hash))).toString(
    "base64",
  );
  bundle.labels = await Promise.all(
    receipt.labels.map(async ({ seq: _seq, ...label }) =>
      toWire({ ...label, sig: await signer.sign(signedBytes(label)) })
    ),
  );
  return bundle;
}

/** Makes the verdict and the label follow from inputs or settings that were changed. */
export function judgeAgain({ receipt, inputs, config }) {
  receipt.configHash = hashOf(config);
  receipt.verdict = seal(
    runningLabelerOf(receipt).judge(inputs, config, Date.parse(receipt.decidedAt)).verdict,
  );
  receipt.tier = receipt.labels[0].val = receipt.verdict.tier;
}

export async function problemOf(db, options = {}) {
  return (await audit(db, { didKey: PUBLIC_KEY, ...options })).problem ?? "passed";
}
