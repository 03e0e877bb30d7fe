import { readInput } from "@/cli/io/input.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { isObject, parseOr } from "@/lib/base/json.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { Mismatch, type Replay, verifyBundle } from "@/lib/operations/audit/verify.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_document.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { didResolverFor } from "@/lib/protocol/lookups/identity.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";

const MEANING: Record<Replay, string> = {
  replayed: "the rules give the same verdict",
  imported: "the verdict was not recomputed, as the label was imported",
  purged: "the verdict was not recomputed, as it has no inputs",
  olderRules: "the verdict was not recomputed, as it was made under another rule version",
};

export async function run(
  source: string,
  options: Output & { key?: string; resolve?: boolean },
): Promise<void> {
  const bundle = await readBundle(source);
  const { id, src, subject, tier } = bundle.receipt;
  const trusted = options.key ?? (options.resolve ? await publishedKey(src) : undefined);
  const didKey = trusted ?? bundle.signingKey ?? "";
  try {
    const verifier = await createVerifier(didKey);
    const replay = await verifyBundle(bundle, { receipt: verifier, label: verifier });
    report(options, {
      ok: true,
      id,
      subject,
      tier,
      replay,
      signingKey: didKey,
      keyIsConfirmed: trusted !== undefined,
    }, [
      `Receipt ${id} is valid: ${subject} is ${tier ?? "unlabelled"}`,
      `The hashes and signatures hold, and ${MEANING[replay]}`,
      trusted
        ? `Signed by ${didKey}`
        : `The key ${didKey} is the receipt's own claim. Confirm it with --resolve or --key`,
    ]);
  } catch (error) {
    const problem = error instanceof Mismatch
      ? error.message
      : `it or its key is malformed (${describeError(error)})`;
    report(options, { ok: false, id, problem }, [`Receipt ${id} is NOT valid: ${problem}`]);
    Deno.exitCode = 1;
  }
}

async function readBundle(source: string): Promise<ReceiptBundle> {
  const text = /^https?:\/\//.test(source)
    ? await download(source)
    : (await readInput(source)).lines.join("\n");
  const bundle = parseOr<Partial<ReceiptBundle>>(text, {});
  if (!isObject(bundle.receipt)) {
    throw new UserError(`${source} is not a receipt. Give the JSON that /api/receipts/ID answers with`);
  }
  return bundle as ReceiptBundle;
}

async function download(url: string): Promise<string> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(30 * SECOND) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return await response.text();
  } catch (error) {
    throw new UserError(`Cannot fetch ${url}: ${describeError(error)}`);
  }
}

async function publishedKey(did: string): Promise<string> {
  const settings = loadSettings(readEnvironment());
  const key = await didResolverFor(settings)(did).then(
    labelKeyOf,
    (error) => {
      throw new UserError(`Cannot read the DID document of ${did}: ${describeError(error)}`);
    },
  );
  if (!key) throw new UserError(`The DID document of ${did} has no label key`);
  return key;
}
