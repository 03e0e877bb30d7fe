import { isAddress, publishedKey, readFileOrAddress, readSavedHead } from "@/cli/io/evidence.ts";
import { inputName } from "@/cli/io/input.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { absentUris, assuranceOf } from "@/lib/operations/audit/assurance.ts";
import { expect, Mismatch, type Verified, verifyBundle } from "@/lib/operations/audit/verify.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { Refusal } from "@/lib/protocol/lookups/download.ts";
import { createGuardedFetch, guardFor } from "@/lib/protocol/lookups/guarded_fetch.ts";
import { didResolverFor } from "@/lib/protocol/lookups/identity.ts";
import { BrokenList, LedgerClient } from "@/lib/protocol/lookups/ledger_client.ts";
import { proveRecord, type RecordProof } from "@/lib/protocol/lookups/record_proof.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";

/** No labeler joins this many, and a stranger's receipt must not set off more requests. */
const MOST_RECORDS = 10;

interface Options extends Output {
  key?: string;
  resolve?: boolean;
  head?: string;
  strict?: boolean;
}

export async function run(given: string, options: Options): Promise<void> {
  // The address of a receipt's page will do.
  const source = isAddress(given)
    ? given.replace(/(?:\/api)?(\/receipts\/\d+)\/?(?=$|[?#])/, "/api$1")
    : given;
  if (options.head && !isAddress(source)) {
    throw new UserError(
      "--head asks the labeler for its list of entries, so give the receipt's address, not a file",
    );
  }
  const [bundle, savedHead] = [await readBundle(source), await readSavedHead(options.head)];
  const { id, src, subject, tier, status } = bundle.receipt;
  const settings = options.resolve ? loadSettings(readEnvironment()) : undefined;
  const trusted = options.key ?? (settings && await publishedKey(settings, src));
  const didKey = trusted ?? bundle.signingKey ?? "";
  let verified: Verified;
  try {
    verified = await verifyBundle(bundle, await createVerifier(didKey));
    if (savedHead) {
      const client = new LedgerClient(source.replace(/\/api\/receipts\/.*/, ""));
      const head = await client.head();
      expect(head.signingKey === didKey, "the ledger's head is signed with another key");
      expect(
        await client.holds(savedHead, head, { id, hash: bundle.hash }),
        "it is not in the ledger of the saved head",
      );
    }
  } catch (error) {
    const hint = trusted && bundle.signingKey !== trusted
      ? `. It names the key ${bundle.signingKey}, not ${trusted}`
      : "";
    const problem = describeFailure(error) + hint;
    Deno.exitCode = 1;
    return report(options, { ok: false, id, problem }, [`Receipt ${id} is NOT valid: ${problem}`]);
  }

  const proofs = settings && await proveAll(settings, bundle);
  const { proved, notRecomputed, labelersWord } = assuranceOf(bundle, verified, proofs);
  if (savedHead) proved.push(`It is in one ledger with the saved head, entry ${savedHead.id}`);
  const problem = options.strict && notRecomputed.length > 0 ? "not all of it was recomputed" : undefined;
  if (problem) Deno.exitCode = 1;
  const { replay, cids } = verified;
  const records = bundle.inputs?.records.map(({ uri, cid }, at) => ({
    uri,
    cid,
    cidCheck: cids[at],
    proof: proofs?.[at] ?? null,
  })) ?? [];
  const signed = { signingKey: didKey, keyIsConfirmed: trusted !== undefined };
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];
  report(options, {
    ok: !problem,
    problem,
    id,
    subject,
    tier,
    replay,
    ...signed,
    records,
    proved,
    notRecomputed,
    labelersWord,
  }, [
    problem
      ? `Receipt ${id} FAILS --strict: ${problem}`
      : `Receipt ${id} is valid: ${subject} is ${tier ?? "unlabelled"}${
        status === "published" ? "" : ` (withheld: ${status})`
      }`,
    `The hashes and signatures hold, and ${
      replay === "replayed" ? "the rules give the same verdict" : "the verdict was not recomputed"
    }`,
    trusted
      ? `Signed by ${didKey}`
      : `The key ${didKey} is the receipt's own claim. Confirm it with --resolve or --key`,
    ...section("Proved:", proved),
    ...section("Not recomputed:", notRecomputed),
    ...section("The labeler's word:", labelersWord),
  ]);
}

function describeFailure(error: unknown): string {
  if (error instanceof Mismatch) return error.message;
  if (error instanceof BrokenList) return `it cannot be linked to the saved head. ${error.message}`;
  if (error instanceof UserError) throw error;
  return `it or its key is malformed (${describeError(error)})`;
}

async function readBundle(source: string): Promise<ReceiptBundle> {
  const text = await readFileOrAddress(source).catch((error) => {
    if (!(error instanceof Refusal) || error.status !== 404 || /[?&]subject=/.test(source)) throw error;
    throw new UserError(`${error.message}. That of an unlisted subject or a post needs ?subject=DID-or-URI`);
  });
  const bundle = parseOr<Partial<ReceiptBundle> | null>(text, null);
  if (!bundle || !Number.isInteger(bundle.receipt?.id)) {
    const cause = bundle ? "it has no receipt.id" : "it is not a whole JSON object";
    throw new UserError(
      `${inputName(source)} is not a receipt: ${cause}. Give the JSON that /api/receipts/ID answers with`,
    );
  }
  if ((bundle.inputs?.records?.length ?? 0) > MOST_RECORDS) {
    throw new UserError(`${source} has more than ${MOST_RECORDS} records, which no receipt of Assay's has`);
  }
  return bundle as ReceiptBundle;
}

function proveAll(settings: Settings, bundle: ReceiptBundle): Promise<RecordProof[]> {
  const ways = { resolveDid: didResolverFor(settings), guardedFetch: createGuardedFetch(guardFor(settings)) };
  const absent = absentUris(bundle).map((uri) => ({ uri, cid: null, value: null }));
  return Promise.all([...bundle.inputs?.records ?? [], ...absent].map((record) => proveRecord(ways, record)));
}
