import { isoTime } from "@/lib/base/clock.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";

/** The labels that a subject should have. */
export interface Wanted {
  values: readonly string[];
  uris: readonly string[];
  cid?: string;
  exp?: string;
}

/** What subscribers hold. */
export interface LabelsOut {
  src: string;
  /** The labeler's own values. Any other is left alone. */
  own: readonly string[];
  /** Those of them that go beside a tier. */
  marks?: readonly string[];
  /** The newest label for each URI and value, negations included. */
  newest: readonly UnsignedLabel[];
  /** On these they may hold labels that the log has lost, so every value is stated afresh. */
  unsureUris: readonly string[];
  /** No lost label is newer than this. */
  lostUpTo?: number;
}

export function activeLabels({ newest, own }: LabelsOut, now: number): UnsignedLabel[] {
  return newest.filter(({ neg, val, exp }) => !neg && own.includes(val) && !(exp && Date.parse(exp) <= now));
}

/** The negations, then the new labels, that turn what is out into what is wanted. */
export function labelChanges(out: LabelsOut, wanted: Wanted, now: number): UnsignedLabel[] {
  const { cid, exp } = wanted;
  const isWanted = (label: Pick<UnsignedLabel, "uri" | "val" | "cid">): boolean =>
    wanted.values.includes(label.val) && wanted.uris.includes(label.uri) &&
    (!cid || !label.cid || label.cid === cid);
  const known = activeLabels(out, now).filter(({ uri }) => !out.unsureUris.includes(uri));
  const possible = out.unsureUris.flatMap((uri) => out.own.map((val) => ({ uri, val, cid: undefined })));
  const negations = [...known, ...possible].filter((label) => !isWanted(label))
    .map(({ uri, val, cid }) => ({ uri, val, neg: true, ...cid && { cid } }));
  const kept = known.filter(isWanted);
  const additions = wanted.uris.flatMap((uri) =>
    wanted.values.map((val) => ({ uri, val, ...cid && { cid }, ...exp && { exp } }))
  )
    .filter(({ uri, val }) => !kept.some((label) => label.uri === uri && label.val === val));
  // Consumers order by `cts`, so it must rise even when the clock does not.
  const first = Math.max(
    now,
    (out.lostUpTo ?? -1) + 1,
    ...out.newest.map(({ cts }) => Date.parse(cts) + 1 || 0),
  );
  return [...negations, ...additions].map((change, index) => ({
    ver: 1,
    src: out.src,
    ...change,
    cts: isoTime(first + index),
  }));
}
