import { sha256 } from "@/lib/base/hash.ts";

/** Stands for a long text in an index, in six bytes. Stored rows depend on how it is made. */
export function fingerprint(text: string): number {
  return parseInt(sha256(text).slice(0, 12), 16) - 2 ** 47;
}

/** As a list for `json_each`. */
export function fingerprints(texts: readonly string[]): string {
  return JSON.stringify(texts.map(fingerprint));
}
