/** The two entries that make an account a labeler. */
import { type DidDocument, getDidKeyFromMultibase } from "@atproto/identity";

export function labelKeyOf(document: DidDocument): string | undefined {
  const { type, publicKeyMultibase } =
    document.verificationMethod?.find(({ id }) => isEntry(document, id, "#atproto_label")) ?? {};
  try {
    // Older documents give the key in another form than Multikey.
    return type && publicKeyMultibase ? getDidKeyFromMultibase({ type, publicKeyMultibase }) : undefined;
  } catch {
    return undefined;
  }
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
  return `The DID document of ${document.id} ${found}, so no app can verify the labels. Run deno task setup`;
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
