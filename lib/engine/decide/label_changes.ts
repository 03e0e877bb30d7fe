import { isoTime } from "@/lib/base/clock.ts";
import type { Label, UnsignedLabel } from "@/lib/protocol/labels/label.ts";

export interface WantedLabels {
  src: string;
  /** The labeler's own values. Any other is left alone. */
  own: readonly string[];
  values: readonly string[];
  exp?: string;
  /** Subscribers may hold labels that this log has lost, so every value is stated afresh. */
  restatesAll?: boolean;
  uris: readonly string[];
}

/** The negations, then the new labels, that turn a subject's newest labels into the wanted ones. */
export function labelChanges(newest: Label[], wanted: WantedLabels, now: number): UnsignedLabel[] {
  const active: Pick<Label, "uri" | "val" | "cid">[] = wanted.restatesAll
    ? wanted.uris.flatMap((uri) =>
      wanted.own.filter((val) => !wanted.values.includes(val)).map((val) => ({ uri, val }))
    )
    : newest.filter(({ neg, val, exp }) =>
      !neg && wanted.own.includes(val) && !(exp && Date.parse(exp) <= now)
    );
  const kept = active.filter(({ uri, val }) => wanted.values.includes(val) && wanted.uris.includes(uri));
  const negations = active.filter((label) => !kept.includes(label))
    .map(({ uri, val, cid }) => ({ uri, val, neg: true, ...cid && { cid } }));
  const { exp } = wanted;
  const additions = wanted.uris.flatMap((uri) =>
    wanted.values.map((val) => ({ uri, val, ...exp && { exp } }))
  )
    .filter(({ uri, val }) => !kept.some((label) => label.uri === uri && label.val === val));
  // Consumers order by `cts`, so it must rise even when the clock does not.
  const first = Math.max(now, ...newest.map(({ cts }) => Date.parse(cts) + 1 || 0));
  return [...negations, ...additions]
    .map((change, index) => ({ ver: 1, src: wanted.src, ...change, cts: isoTime(first + index) }));
}
