import { assertiveness } from "@/lib/drift/claims/reading.ts";
import type { PostFeatures } from "./features.ts";

export const DEFAULT_ASSERTIVENESS_DELTA = 0.2;

export interface DriftRule {
  id: string;
  /** The label's value. */
  label: string;
  score: number;
  description: string;
  matches(post: PostFeatures, previous: PostFeatures | null, assertivenessDelta: number): boolean;
}

export type DriftFinding = Omit<DriftRule, "matches">;

export const DRIFT_RULES: readonly DriftRule[] = [
  {
    id: "provenance_laundering",
    label: "provenance-laundering-possible",
    score: 0.9,
    description:
      "The author attributed this claim before, and now states it with no attribution or new source.",
    matches: (post, previous) =>
      !!previous?.attributions && !post.attributions && !addsEvidence(post, previous),
  },
  {
    id: "assertiveness_increase",
    label: "assertiveness-increase-possible",
    score: 0.7,
    description: "The author states this claim more firmly than before, with no new source.",
    matches: (post, previous, delta) => {
      if (!previous || addsEvidence(post, previous)) return false;
      const rise = assertivenessOf(post) - assertivenessOf(previous);
      return rise > 0 && rise >= delta;
    },
  },
  {
    id: "repeat_claim_no_new_evidence",
    label: "repeat-claim-no-new-evidence",
    score: 0.6,
    description: "The author repeats a claim with no new source.",
    matches: (post, previous) => previous !== null && !addsEvidence(post, previous),
  },
  {
    id: "quote_mismatch",
    label: "quote-mismatch",
    score: 0.55,
    description: "The post quotes or cites someone, with no link or attachment to check it against.",
    matches: (post) => post.cites === true && !post.sources?.length,
  },
  {
    id: "time_inconsistency",
    label: "time-inconsistency",
    score: 0.4,
    description: "The post gives a date after its own creation, and does not speak of it as the future.",
    matches: (post) => !!post.daysAhead,
  },
];

/** `previous` is the same author's last earlier post in the same cluster. Findings come highest score first. */
export function judgeDrift(
  post: PostFeatures,
  previous: PostFeatures | null,
  assertivenessDelta: number = DEFAULT_ASSERTIVENESS_DELTA,
): DriftFinding[] {
  return DRIFT_RULES.filter((rule) => rule.matches(post, previous, assertivenessDelta))
    .map(({ id, label, score, description }) => ({ id, label, score, description }));
}

function addsEvidence({ sources = [] }: PostFeatures, previous: PostFeatures): boolean {
  return sources.some((source) => !previous.sources?.includes(source));
}

function assertivenessOf({ hedges = 0, boosters = 0, attributions = 0 }: PostFeatures): number {
  return assertiveness({ hedges, boosters, attributions });
}
