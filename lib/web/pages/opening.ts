/** The sentence that opens a subject's page: the label, the reason, and what to do. */
import { scoredTiers } from "@/lib/labelers/contract/rubric.ts";
import type { SubjectView } from "@/lib/web/api/subject_view.ts";
import { formatTime, plural } from "./format.ts";
import type { Scheme } from "./scheme.ts";

type Current = NonNullable<SubjectView["current"]>;

/** No edit to the record removes these. */
const REMEDIES: Record<string, string> = {
  "test-pds": "move the account to a server that is not for tests",
  "template-flood": "delete the copies or give each its own words",
};

export function openingSentence(current: Current, scheme: Scheme): string {
  const name = scheme.tiers.find(({ value }) => value === current.tier)?.name ?? current.tier;
  return `This ${scheme.noun.one} is labelled ${name} because ${reasonAndRemedy(current, scheme)}.`;
}

function reasonAndRemedy(current: Current, { tiers, criteria }: Scheme): string {
  const { pin, tier, score, signals: [signal, ...others], nextTier } = current;
  if (pin) {
    const until = pin.expiresAt ? ` until ${formatTime(pin.expiresAt)}` : "";
    const reason = pin.reason ? ` (“\u2068${pin.reason}\u2069”)` : "";
    return `the operator pinned that label${until}${reason}; edits will not change it, so appeal if it is wrong`;
  }
  if (current.imported) {
    return "an earlier service gave it that label; it will be judged afresh once its records are read, so there is nothing to do yet";
  }
  if (criteria.length === 0) {
    return `${
      asClause(tiers.find(({ value }) => value === tier)?.description ?? "of the rules")
    }; appeal if that is a mistake`;
  }
  if (signal) {
    const more = others.length > 0 ? `, with ${plural(others.length, "more sign")} of a test` : "";
    const remedy = REMEDIES[signal.code] ?? "correct the record in the app that published it";
    return `${asClause(signal.message)}${more}; ${remedy}, or appeal if this is a mistake`;
  }
  const goal = tiers.find(({ value }) => value === nextTier?.tier)?.name;
  if (current.isImitation && nextTier) {
    const points = nextTier.pointsNeeded > 0
      ? `prove that the site is its own and earn ${plural(nextTier.pointsNeeded, "point")} more`
      : "prove that the site is its own";
    return `it uses the name and website of another account, which has proved that site, so no score makes it ${goal}; to get there, ${points}`;
  }
  const earned = scoredTiers(tiers).findLast(({ minScore }) => score >= minScore);
  if (earned?.value !== tier) {
    return "of a decision made on earlier records or rules; appeal if it no longer fits";
  }
  const scores = `it scores ${plural(score, "point")}`;
  if (!nextTier) {
    return `${scores}, where ${earned.minScore} are enough; there is nothing that it needs to do`;
  }
  const [step, ...later] = nextTier.steps;
  const short = `${scores}, ${nextTier.pointsNeeded} short of ${goal}`;
  if (!step) return `${short}; no edit can earn the rest`;
  const isEnough = later.length === 0 && step.points >= nextTier.pointsNeeded;
  return `${short}; ${isEnough ? "to get there" : "as a first step"}, ${
    asClause(step.text.split(". ")[0] ?? "")
  }`;
}

function asClause(sentence: string): string {
  return sentence.replace(/^./, (letter) => letter.toLowerCase()).replace(/\.$/, "");
}
