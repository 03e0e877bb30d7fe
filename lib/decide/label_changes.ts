import { isoTime } from "@/lib/clock.ts";
import type { Label, UnsignedLabel } from "@/lib/labels/label.ts";

export interface WantedLabels {
  src: string;
  /** Values of which only one may be active on a URI. Any other value is left alone. */
  exclusive: readonly string[];
  /** `null` negates them all. */
  val: string | null;
  uris: readonly string[];
}

/** The negations, then the new labels, that turn a subject's newest labels into the wanted ones. */
export function labelChanges(newest: Label[], wanted: WantedLabels, now: number): UnsignedLabel[] {
  const active = newest.filter(({ neg, val }) => !neg && wanted.exclusive.includes(val));
  const kept = active.filter(({ uri, val }) => val === wanted.val && wanted.uris.includes(uri));
  const negations = active.filter((label) => !kept.includes(label))
    .map(({ uri, val, cid }) => ({ uri, val, neg: true, ...cid && { cid } }));
  const { val } = wanted;
  const additions = val === null
    ? []
    : wanted.uris.filter((uri) => !kept.some((label) => label.uri === uri)).map((uri) => ({ uri, val }));
  // Consumers order by `cts`, so it must rise even when the clock does not.
  const first = Math.max(now, ...newest.map(({ cts }) => Date.parse(cts) + 1 || 0));
  return [...negations, ...additions]
    .map((change, index) => ({ ver: 1, src: wanted.src, ...change, cts: isoTime(first + index) }));
}
