/** Reads a DID document's entries, and writes the two that make an account a labeler. */
import type { DidDocument } from "@atproto/common-web";
import { formatDidKey, multibaseToBytes, parseMultikey } from "@atproto/crypto";
import { isObject } from "@/lib/base/json.ts";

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

/** Whether it is this DID's, and has the shape that the readers here rely on. */
export function isDocumentOf(did: string, document: unknown): document is DidDocument {
  if (!isObject(document) || document.id !== did) return false;
  const isListOf = (list: unknown, fits: (item: unknown) => boolean): boolean =>
    list === undefined || (Array.isArray(list) && list.every(fits));
  const hasId = (entry: unknown): boolean => isObject(entry) && typeof entry.id === "string";
  return isListOf(document.alsoKnownAs, (name) => typeof name === "string") &&
    isListOf(document.verificationMethod, hasId) && isListOf(document.service, hasId);
}

export function claimedHandleOf(document: DidDocument): string | undefined {
  return document.alsoKnownAs?.find((name) => name.startsWith("at://"))?.slice("at://".length);
}

export function pdsOf(document: DidDocument): string | undefined {
  const { type, serviceEndpoint: url } =
    document.service?.find(({ id }) => isEntry(document, id, "#atproto_pds")) ?? {};
  const isUsable = typeof url === "string" && /^https?:\/\//.test(url) && URL.canParse(url);
  return type === "AtprotoPersonalDataServer" && isUsable ? url : undefined;
}

export function labelerEndpointOf(document: DidDocument): string | undefined {
  const endpoint = document.service?.find(({ id }) => isEntry(document, id, "#atproto_labeler"))
    ?.serviceEndpoint;
  return typeof endpoint === "string" ? endpoint.replace(/\/$/, "") : undefined;
}

export function keyProblem(document: DidDocument, didKey: string): string | undefined {
  const published = labelKeyOf(document);
  if (published === didKey) return undefined;
  const found = published ? `names another label key than SIGNING_KEY (${published})` : "has no label key";
  return `The DID document of ${document.id} ${found}, so no app can verify the labels`;
}

export function labelerDocument(did: string, didKey: string, endpoint: string): DidDocument {
  return {
    "@context": ["https://www.w3.org/ns/did/v1", "https://w3id.org/security/multikey/v1"],
    id: did,
    verificationMethod: [
      {
        id: `${did}#atproto_label`,
        type: "Multikey",
        controller: did,
        publicKeyMultibase: didKey.replace("did:key:", ""),
      },
    ],
    service: [{ id: "#atproto_labeler", type: "AtprotoLabeler", serviceEndpoint: endpoint }],
  };
}

function isEntry(document: DidDocument, id: string, fragment: string): boolean {
  return id === fragment || id === document.id + fragment;
}
