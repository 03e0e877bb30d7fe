/** Asks an author's PDS to prove what is at a record's address now, and checks that against the author's key. */
import { cidForLex } from "@atproto/lex-cbor";
import { jsonToLex, type JsonValue } from "@atproto/lex-json";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { pdsOf } from "@/lib/protocol/labels/did_document.ts";
import { accountKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import type { GuardedFetch } from "./guarded_fetch.ts";
import type { ResolveDid } from "./identity.ts";

const TIMEOUT = 20 * SECOND;
const MAX_PROOF_BYTES = 8 * 2 ** 20;

/** Only `current` proves that the author wrote this version: a repository keeps no older ones. */
export type RecordProof = { state: "current" | "changed" | "deleted" } | {
  state: "unproved";
  reason: string;
};

/** The second encoder takes the few values that the first refuses. */
export async function hasCid(value: unknown, cid: string): Promise<boolean> {
  if (cidOf(value) === cid) return true;
  return await Promise.try(() => cidForLex(jsonToLex(value as JsonValue))).then(
    (found) => `${found}` === cid,
    () => false,
  );
}

/** Never rejects. */
export async function proveRecord(
  { resolveDid, guardedFetch }: { resolveDid: ResolveDid; guardedFetch: GuardedFetch },
  { uri, cid, value }: { uri: string; cid: string | null; value: unknown },
): Promise<RecordProof> {
  try {
    const { did, collection, rkey } = splitUri(uri);
    const document = await resolveDid(did);
    const [pds, key] = [pdsOf(document), accountKeyOf(document)];
    if (!pds || !key) throw new Error("The author's DID document names no PDS or no key");
    const response = await guardedFetch(
      new URL(`/xrpc/com.atproto.sync.getRecord?${new URLSearchParams({ did, collection, rkey })}`, pds),
      { signal: AbortSignal.timeout(TIMEOUT), maxBytes: MAX_PROOF_BYTES },
    );
    if (!response.ok) {
      const { error = "" } = parseOr<{ error?: unknown }>(await response.text(), {});
      throw new Error(`The PDS answered HTTP ${response.status} ${String(error).slice(0, 60)}`.trim());
    }
    const found = await provenCid(await response.bytes(), { did, key, collection, rkey });
    if (!found) return { state: "deleted" };
    // An imported record has no CID of its own.
    return { state: (cid === null ? await hasCid(value, found) : cid === found) ? "current" : "changed" };
  } catch (error) {
    return { state: "unproved", reason: describeError(error) };
  }
}

/** A proof that lacks a block on the way to the record throws, and so is not taken for a deletion. */
async function provenCid(
  car: Uint8Array,
  { did, key, collection, rkey }: { did: string; key: string; collection: string; rkey: string },
): Promise<string | undefined> {
  const { def, MemoryBlockstore, MST, readCarWithRoot, verifyCommitSig } = await import("@atproto/repo");
  const { root, blocks } = await readCarWithRoot(car);
  const store = new MemoryBlockstore(blocks);
  const commit = await store.readObj(root, def.commit);
  if (commit.did !== did || !await verifyCommitSig(commit, key)) {
    throw new Error("The proof is not signed by the author");
  }
  return (await MST.load(store, commit.data).get(`${collection}/${rkey}`))?.toString();
}
