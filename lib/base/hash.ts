import { hash } from "node:crypto";
import canonicalize from "canonicalize";

/** RFC 8785 JSON, which an outsider can reproduce in any language. */
export function canonicalJson(value: unknown): string {
  return canonicalize(value) ?? "null";
}

export function sha256(text: string): string {
  return hash("sha256", text, "hex");
}

export function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
