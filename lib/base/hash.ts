import { hash } from "node:crypto";
import canonicalize from "canonicalize";

const UNORDERABLE = Symbol();
const DEEPEST_ORDERED = 40;

/** RFC 8785 JSON, which an outsider can reproduce in any language. */
export function canonicalJson(value: unknown): string {
  // With its keys in order, `JSON.stringify` writes the same text as the library, several times faster.
  const ordered = inKeyOrder(value, 0);
  return (ordered === UNORDERABLE ? canonicalize(value) : JSON.stringify(ordered)) ?? "null";
}

export function sha256(content: string | Uint8Array): string {
  return hash("sha256", content, "hex");
}

export function hashOf(value: unknown): string {
  return sha256(canonicalJson(value));
}

/** Copies only what is out of order. Anything but plain, valid JSON is left to the library, which may refuse it. */
function inKeyOrder(value: unknown, depth: number): unknown {
  if (typeof value === "string") return value.isWellFormed() ? value : UNORDERABLE;
  if (typeof value === "number") return Number.isFinite(value) ? value : UNORDERABLE;
  if (value === null || value === undefined || typeof value === "boolean") return value;
  if (depth > DEEPEST_ORDERED) return UNORDERABLE;
  if (Array.isArray(value)) {
    let items = value;
    for (let at = 0; at < value.length; at++) {
      const item = inKeyOrder(value[at], depth + 1);
      if (item === UNORDERABLE) return item;
      if (item !== value[at]) (items = items === value ? [...value] : items)[at] = item;
    }
    return items;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype) return UNORDERABLE;
  const keys = Object.keys(value);
  const isSorted = keys.every((key, at) => at === 0 || (keys[at - 1] as string) < key);
  const source = value as Record<string, unknown>;
  let ordered = isSorted ? source : {};
  for (const key of isSorted ? keys : keys.sort()) {
    // An object lists whole numbers first, whatever their order, and takes `__proto__` for its prototype.
    const first = key.charCodeAt(0);
    if ((first >= 0x30 && first <= 0x39) || key === "__proto__" || !key.isWellFormed()) return UNORDERABLE;
    const item = inKeyOrder(source[key], depth + 1);
    if (item === UNORDERABLE) return item;
    if (!isSorted || item !== source[key]) {
      (ordered = ordered === source ? { ...source } : ordered)[key] = item;
    }
  }
  return ordered;
}
