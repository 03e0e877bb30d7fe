/** Numbers in a query. The strict readers refuse an odd value, and the clamped ones make do with it. */
import { HttpError } from "@/lib/base/errors.ts";

export function wholeNumber(params: URLSearchParams, name: string): number | null {
  const text = params.get(name);
  if (!text) return null;
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new HttpError(400, `${name} must be a whole number`);
  }
  return Number(text);
}

export function strictLimit(
  params: URLSearchParams,
  { fallback, max }: { fallback: number; max: number },
): number {
  const limit = wholeNumber(params, "limit") ?? fallback;
  if (limit < 1 || limit > max) throw new HttpError(400, `limit must be from 1 to ${max}`);
  return limit;
}

export function clampedInteger(
  text: string | null,
  range: { fallback: number; min: number; max: number },
): number {
  const value = Math.trunc(Number.parseFloat(text ?? ""));
  return Number.isNaN(value) ? range.fallback : Math.min(range.max, Math.max(range.min, value));
}

export function listLimit(url: URL): number {
  return clampedInteger(url.searchParams.get("limit"), { fallback: 50, min: 1, max: 500 });
}
