import { DAY } from "@/lib/base/clock.ts";
import { DRIFT_RULE_SETTINGS, DRIFT_SETTINGS, type DriftRules } from "@/lib/drift/settings/table.ts";
import type { Facts, Judgement, Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { PostFeatures } from "./features.ts";
import { DRIFT_RULES, type DriftFinding, judgeDrift } from "./rules.ts";

export const POST = "app.bsky.feed.post";
export const REPOST = "app.bsky.feed.repost";

/** What the rules know of a post. It holds no text. */
export interface ClaimFacts {
  cluster: number;
  observedAt: number;
  post: PostFeatures;
  /** The same author's last earlier post in the cluster. */
  previous: PostFeatures | null;
  /** The post itself before an edit. */
  editedFrom: PostFeatures | null;
}

export const driftLabeler: Labeler<DriftRules> = {
  name: "drift",
  noun: { one: "post", many: "posts" },
  ruleVersion: 1,
  mainCollection: POST,
  collections: [POST, REPOST],
  tiers: DRIFT_RULES.map(({ id, label, description }) => ({
    value: label,
    ruleId: id,
    glyph: "≈",
    name: label.replace(/^./, (letter) => letter.toUpperCase()).replaceAll("-", " "),
    description,
  })),
  criteria: () => [],
  scope: "stream",
  ruleSettings: DRIFT_RULE_SETTINGS,
  settings: DRIFT_SETTINGS,
  // A searchable list of labelled posts would be a view of accounts.
  isUnlisted: () => true,
  judge,
};

/** The highest score first. An edit can launder or harden a claim, but does not repeat it. */
export function findingsFor(
  { post, previous, editedFrom }: ClaimFacts,
  rules: Pick<DriftRules, "ASSERTIVENESS_DELTA">,
): DriftFinding[] {
  const sinceEdit = editedFrom ? judgeDrift(post, editedFrom, rules.ASSERTIVENESS_DELTA) : [];
  const all = [
    ...judgeDrift(post, previous, rules.ASSERTIVENESS_DELTA),
    ...sinceEdit.filter(({ id }) => id !== "repeat_claim_no_new_evidence"),
  ];
  return [...new Map(all.map((found) => [found.id, found])).values()].sort((a, b) => b.score - a.score);
}

function judge(
  { subject, claim }: Facts & { claim?: ClaimFacts },
  rules: DriftRules,
  now: number,
): Judgement | null {
  if (!claim) return null;
  const expiresAt = claim.observedAt + rules.LABEL_TTL_DAYS * DAY;
  const findings = findingsFor(claim, rules);
  const [strongest] = findings;
  if (!strongest || expiresAt <= now) return null;
  const score = Math.round(strongest.score * 100);
  return {
    verdict: {
      tier: strongest.label,
      score,
      breakdown: { [strongest.id]: score },
      signals: findings.map(({ id, description }) => ({
        code: id,
        field: "text",
        text: "",
        message: description,
      })),
      notes: [],
    },
    uri: subject,
    name: `A post on claim ${claim.cluster}`,
    labelUris: [subject],
    values: findings.map(({ label }) => label),
    expiresAt,
    reviewAt: expiresAt,
  };
}
