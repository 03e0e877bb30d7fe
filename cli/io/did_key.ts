import { InvalidArgumentError } from "commander";

/** A DID document gives a key without its `did:key:`, so that form is taken too. */
export function didKey(text: string): string {
  const key = text.trim().replace(/^did:key:/, "");
  if (/^(zQ3s|zDn)[1-9A-HJ-NP-Za-km-z]{45,46}$/.test(key)) return `did:key:${key}`;
  throw new InvalidArgumentError(
    "Expected a public key such as did:key:zQ3s…, which is neither the labeler's DID nor its SIGNING_KEY.",
  );
}
