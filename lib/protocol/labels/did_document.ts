/** Reads a DID document's entries, and writes the two that make an account a labeler. */
import type { DidDocument } from "@atproto/common-web";
import { isObject } from "@/lib/base/json.ts";

/** Whether it is this DID's, and has the shape that the readers here rely on. */
export function isDocumentOf(did: string, document: unknown): document is DidDocument {
  if (!isObject(document) || document.id !== did) return false;
  const isListOf = (list: unknown, fits: (item: unknown) => boolean): boolean =>
    list === undefined || (Array.isArray(list) && list.every(fits));
  const hasId = (entry: unknown): boolean => isObject(entry) && typeof entry.id === "string";
  return isListOf(document.alsoKnownAs, (name) => typeof name === "string") &&
    isListOf(document.verificationMethod, hasId) && isListOf(document.service, hasId);
}

/** Flat, because a stranger's document can be nested too deeply to pass between threads. */
export function onlyKeysOf({ id, verificationMethod = [] }: DidDocument): DidDocument {
  const text = (value: unknown): string => typeof value === "string" ? value : "";
  return {
    id,
    verificationMethod: verificationMethod.map((entry) => ({
      id: entry.id,
      controller: id,
      type: text(entry.type),
      publicKeyMultibase: text(entry.publicKeyMultibase),
    })),
  };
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

export function isEntry(document: DidDocument, id: string, fragment: string): boolean {
  return id === fragment || id === document.id + fragment;
}
