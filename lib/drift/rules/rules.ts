import { assertiveness } from "@/lib/drift/claims/reading.ts";
import type { RuleId } from "@/lib/drift/settings/table.ts";
import type { PostFeatures } from "./features.ts";
import type { Earlier } from "./pairing.ts";

export interface DriftRule {
  id: RuleId;
  /** The label's value. */
  label: string;
  score: number;
  description: string;
  /** Asked only of a checkable claim. `previous` is the same author's last earlier statement of it. */
  matches(post: PostFeatures, previous: Earlier | null, assertivenessDelta: number): boolean;
}

/** The highest score first. */
export const DRIFT_RULES: readonly DriftRule[] = [
  {
    id: "provenance_laundering",
    label: "provenance-laundering-possible",
    score: 0.9,
    description:
      "The author attributed this claim before, and now states it with the source dropped or made vague, and no new one.",
    matches: (post, previous) =>
      previous !== null && provenanceOf(post) < provenanceOf(previous) && !previous.sourceRemains &&
      !addsSource(post, previous) && !creditsSource(post, previous) && !post.isSupposed,
  },
  {
    id: "assertiveness_increase",
    label: "assertiveness-increase-possible",
    score: 0.7,
    description: "The author states this claim more firmly than before, with no new source.",
    matches: (post, previous, delta) => {
      // "Maybe" giving way to "reportedly" is one caution for another.
      if (
        !previous || post.isSupposed || addsSource(post, previous) ||
        (post.attributions && !previous.attributions)
      ) {
        return false;
      }
      const rise = assertiveness(post) - assertiveness(previous);
      return rise > 0 && rise >= delta;
    },
  },
  {
    id: "repeat_claim_no_new_evidence",
    label: "repeat-claim-no-new-evidence",
    score: 0.6,
    description: "The author repeats a checkable claim with no new source.",
    matches: (post, previous) => previous !== null && !addsSource(post, previous),
  },
  {
    id: "quote_mismatch",
    label: "quote-mismatch",
    score: 0.55,
    description:
      "A quotation differs from the post or link card that is attached, or from the author's earlier quotation.",
    matches: (post, previous) => !!(post.alteredWords ?? previous?.requotedWords),
  },
  {
    id: "time_inconsistency",
    label: "time-inconsistency",
    score: 0.4,
    description: "The post says that something happened on a date after its own creation.",
    matches: (post) => !!post.daysAhead,
  },
];

/** A link, another author's post, or someone newly named. A picture may be of anything, so it is none. */
function addsSource({ links = [], quotes, cited = [] }: PostFeatures, previous: Earlier): boolean {
  return links.some((link) => !previous.links?.includes(link)) ||
    (quotes !== undefined && quotes !== previous.quotes) ||
    (cited.length > 0 && !cited.some((term) => previous.cited?.includes(term)));
}

/** A byline that both posts carry is the author's signature, unless it names the earlier source. */
function creditsSource({ credits = [], tags = [] }: PostFeatures, previous: Earlier): boolean {
  return tags.some((term) => previous.cited?.includes(term)) ||
    credits.some((term) => previous.cited?.includes(term) || !previous.credits?.includes(term));
}

/** 2 for a source that is named, 1 for hearsay, and 0 for none. */
function provenanceOf({ attributions, cited }: PostFeatures): number {
  return cited ? 2 : attributions ? 1 : 0;
}
