import { DAY } from "@/lib/base/clock.ts";
import { DRIFT_RULE_SETTINGS, DRIFT_SETTINGS, type DriftRules } from "@/lib/drift/settings/table.ts";
import type { Facts, Judgement, Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { PostFeatures } from "./features.ts";
import type { Earlier } from "./pairing.ts";
import { DRIFT_RULES, type DriftRule } from "./rules.ts";

export const POST = "app.bsky.feed.post";
export const REPOST = "app.bsky.feed.repost";

/** What the rules know of a post. It holds no text. */
export interface ClaimFacts {
  cluster: number;
  observedAt: number;
  cid?: string;
  /** It makes a checkable claim in its author's own words. No rule fires without this. */
  isStatement?: true;
  post: PostFeatures;
  /** The same author's last earlier statement of the claim. */
  previous: Earlier | null;
  /** The post itself before an edit. */
  editedFrom: Earlier | null;
  /** Nothing is being published, so the rules that may not publish are heard too. */
  isDetectOnly?: true;
}

export const driftLabeler: Labeler<DriftRules> = {
  name: "drift",
  noun: { one: "post", many: "posts" },
  ruleVersion: 2,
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
  { isStatement, post, previous, editedFrom, isDetectOnly }: ClaimFacts,
  { ASSERTIVENESS_DELTA: delta, DRIFT_PUBLISH_RULES }: DriftRules,
): DriftRule[] {
  if (!isStatement) return DRIFT_RULES.filter(({ label }) => post.standing?.includes(label));
  return DRIFT_RULES.filter(({ id, matches }) =>
    (isDetectOnly || DRIFT_PUBLISH_RULES.includes(id)) &&
    (matches(post, previous, delta) ||
      (editedFrom !== null && id !== "repeat_claim_no_new_evidence" && matches(post, editedFrom, delta)))
  );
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
    cid: claim.cid,
    name: `A post on claim ${claim.cluster}`,
    labelUris: [subject],
    values: findings.map(({ label }) => label),
    expiresAt,
    reviewAt: expiresAt,
  };
}
