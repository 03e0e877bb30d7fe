import type { Rules } from "@/lib/config/settings.ts";
import type { Labeler, Tier } from "@/lib/labelers/contract/labeler.ts";
import { type Criterion, tiersOf } from "@/lib/labelers/contract/rubric.ts";

/** What a page needs to know of a labeler, as plain JSON that an island can take. */
export interface Scheme extends Pick<Labeler, "name" | "noun" | "scope" | "nameKey"> {
  tiers: readonly Tier[];
  /** Its subjects can prove a website. */
  takesProof: boolean;
  criteria: Pick<Criterion, "key" | "title" | "points">[];
}

export function schemeOf(labeler: Labeler, rules: Rules): Scheme {
  return {
    name: labeler.name,
    noun: labeler.noun,
    scope: labeler.scope,
    nameKey: labeler.nameKey,
    takesProof: labeler.siteClaimIn !== undefined,
    // Best first. `pending` exists only for older clients.
    tiers: tiersOf(labeler, rules).filter(({ value }) => value !== "pending").toSorted((a, b) =>
      (b.minScore ?? -1) - (a.minScore ?? -1)
    ),
    criteria: labeler.criteria(rules).filter(({ points }) => points !== 0).map(({ key, title, points }) => ({
      key,
      title,
      points,
    })),
  };
}
