import type { VNode } from "preact";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

interface Props {
  criteria: Scheme["criteria"];
  breakdown: Record<string, number>;
  /** What each criterion looked at. */
  judgedValues?: Record<string, string>;
}

/** A penalty is shown only where it applies. */
export function Breakdown({ criteria, breakdown, judgedValues = {} }: Props): VNode {
  return (
    <ul class="breakdown">
      {criteria.filter(({ key, points }) => points > 0 || breakdown[key]).map(({ key, title, points }) => {
        const earned = breakdown[key] ?? 0;
        const state = earned < 0 ? "penalty" : earned >= points ? "full" : earned > 0 ? "part" : "none";
        return (
          <li key={key} data-state={state}>
            <span aria-hidden="true">{{ penalty: "−", full: "●", part: "◐", none: "○" }[state]}</span>
            <span class="criterion">
              {title}
              {key in judgedValues && <bdi class="judged">{judgedValues[key] || <i>None given</i>}</bdi>}
            </span>
            <span class="points">{points > 0 ? `${earned} / ${points}` : earned}</span>
          </li>
        );
      })}
    </ul>
  );
}
