/** The keys in a DID document. Apart from its other entries, so that a thread that needs no key loads no curves. */
import type { DidDocument } from "@atproto/common-web";
import { formatDidKey, multibaseToBytes, parseMultikey } from "@atproto/crypto";
import { isEntry } from "./did_document.ts";

/** Older documents give the curve by the entry's type. `@atproto/identity` reads them too, at 20 MB a thread. */
const CURVE_BY_TYPE: Record<string, string> = {
  EcdsaSecp256r1VerificationKey2019: "ES256",
  EcdsaSecp256k1VerificationKey2019: "ES256K",
};

export function labelKeyOf(document: DidDocument): string | undefined {
  return keyOf(document, "#atproto_label");
}

/** The key that signs an account's commits and service tokens. */
export function accountKeyOf(document: DidDocument): string | undefined {
  return keyOf(document, "#atproto");
}

function keyOf(document: DidDocument, fragment: string): string | undefined {
  const { type = "", publicKeyMultibase = "" } =
    document.verificationMethod?.find(({ id }) => isEntry(document, id, fragment)) ?? {};
  try {
    const { jwtAlg, keyBytes } = type === "Multikey"
      ? parseMultikey(publicKeyMultibase)
      : { jwtAlg: CURVE_BY_TYPE[type] ?? "", keyBytes: multibaseToBytes(publicKeyMultibase) };
    return formatDidKey(jwtAlg, keyBytes);
  } catch {
    return undefined;
  }
}

export function keyProblem(document: DidDocument, didKey: string): string | undefined {
  const published = labelKeyOf(document);
  if (published === didKey) return undefined;
  const found = published ? `names another label key than SIGNING_KEY (${published})` : "has no label key";
  return `The DID document of ${document.id} ${found}, so no app can verify the labels`;
}
