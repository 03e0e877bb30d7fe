import type { VNode } from "preact";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

/** The score among the tiers' bands. It is SVG, since the pages' security policy allows no inline style. */
export function ScoreScale({ score, scheme: { tiers, criteria } }: { score: number; scheme: Scheme }): VNode {
  const bands = tiers.flatMap(({ value, name, minScore }) =>
    minScore === undefined ? [] : { value, name, from: minScore }
  ).reverse();
  const most = criteria.reduce((sum, { points }) => sum + Math.max(0, points), 0);
  const top = Math.max(most, score, ...bands.map(({ from }) => from + 1));
  const at = (points: number): string => `${(100 * points / top).toFixed(2)}%`;
  return (
    <figure class="scale">
      <svg width="100%" height="40" role="img" aria-label={`${score} of ${most} points`}>
        {bands.map(({ value, from }, index) => {
          const to = bands[index + 1]?.from ?? top;
          return (
            <g key={value} data-tier={value}>
              <rect class="band" x={at(from)} width={at(to - from)} y="4" height="12" />
              <rect x={at(from)} width={at(Math.max(0, Math.min(score, to) - from))} y="4" height="12" />
              {from > 0 && <line x1={at(from)} x2={at(from)} y1="0" y2="20" />}
              <text x={at(from)} y="35" text-anchor={from > 0 ? "middle" : "start"}>{from}</text>
            </g>
          );
        })}
        <text x="100%" y="35" text-anchor="end">{top}</text>
        <circle cx={at(score)} cy="10" r="7" />
      </svg>
      <figcaption>
        {bands.map(({ value, name, from }) => <span key={value} data-tier={value}>{name} from {from}</span>)}
      </figcaption>
    </figure>
  );
}
