import type { VNode } from "preact";
import type { Explanation } from "@/lib/labelers/offline/summary.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

export function NextSteps({ result, scheme }: { result: Explanation; scheme: Scheme }): VNode {
  const { nextTier, testSignals, advice, isImitation } = result;
  const name = scheme.tiers.find(({ value }) => value === nextTier?.tier)?.name;
  const steps = nextTier?.steps ?? advice.slice(0, 3);
  const isInReach = steps.reduce((sum, { points }) => sum + points, 0) >= (nextTier?.pointsNeeded ?? 0);
  return (
    <div class="steps">
      {testSignals.length > 0 && (
        <p>
          <b>First, remove the test signals.</b> While one stands, the score does not set the tier.
        </p>
      )}
      <p>
        {nextTier && isImitation
          ? (
            <>
              <b>Points alone cannot reach {name}.</b>{" "}
              Another account has this name and has proved this website. {nextTier.pointsNeeded > 0
                ? `It takes a proof and ${nextTier.pointsNeeded} more points:`
                : "The score is enough, so one step is left:"}
            </>
          )
          : nextTier
          ? (
            <>
              <b>{nextTier.pointsNeeded} more points</b> reach {name}.{" "}
              {isInReach ? "The quickest way:" : "Edits alone cannot earn that many."}
            </>
          )
          : `The score is enough for the top tier.${steps.length > 0 ? " It could still gain:" : ""}`}
      </p>
      {steps.length > 0 && (
        <ol>
          {steps.map(({ key, text, points }) => (
            <li key={key}>
              {text} {points > 0 && <span class="gain">+{points}</span>}
            </li>
          ))}
        </ol>
      )}
    </div>
  );
}
