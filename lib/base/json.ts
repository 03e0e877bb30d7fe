export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Parses stored JSON. A damaged value gives the fallback, so that one bad row cannot break a list. */
export function parseOr<T extends object | null>(text: string, fallback: T): T {
  try {
    const value: unknown = JSON.parse(text);
    const sameKind = Array.isArray(fallback) ? Array.isArray(value) : isObject(value);
    return sameKind ? value as T : fallback;
  } catch {
    return fallback;
  }
}
