// @ts-types="@types/d3-scale"
import { scaleLinear } from "d3-scale";
import type { VNode } from "preact";
import { formatCount } from "@/lib/web/pages/format.ts";
import type { Bar } from "@/lib/web/pages/overview.ts";

const [TOP, BASE, HEIGHT] = [16, 140, 160];

/** Widths are percentages, so the chart fits any screen without scaling its text. */
export function BarChart(
  { title, bars, marks = [] }: { title: string; bars: Bar[]; marks?: { at: number; label: string }[] },
): VNode {
  const totals = bars.map(({ parts }) => (parts ?? []).reduce((sum, [, count]) => sum + count, 0));
  const y = scaleLinear([0, Math.max(2, ...totals)], [BASE, TOP]).nice(2);
  const x = scaleLinear([0, bars.length], [10, 100]);
  const percent = (value: number): string => `${value.toFixed(2)}%`;
  const width = percent((x(1) - x(0)) * 0.8);
  const labelEvery = Math.ceil(bars.length / ((bars[0]?.label.length ?? 0) > 5 ? 4 : 6));
  const peak = Math.max(0, ...totals);
  return (
    <svg
      class="chart"
      width="100%"
      height={HEIGHT}
      role="img"
      aria-label={`${title}. The highest bar is ${peak}, at ${bars[totals.indexOf(peak)]?.label}.`}
    >
      {y.ticks(2).filter(Number.isInteger).map((tick) => (
        <g key={tick}>
          <line x1="10%" x2="100%" y1={y(tick)} y2={y(tick)} />
          <text x="8%" y={y(tick) + 4} text-anchor="end">
            {tick >= 10_000 ? `${tick / 1000}k` : formatCount(tick)}
          </text>
        </g>
      ))}
      {bars.map(({ label, parts }, index) => {
        let below = 0;
        return (
          <g key={index}>
            <title>{`${label}: ${parts ? totals[index] : "not watched"}`}</title>
            {!parts && <rect class="gap" x={percent(x(index))} width={width} y={TOP} height={BASE - TOP} />}
            {parts?.filter(([, count]) => count > 0).map(([tier, count]) => (
              <rect
                key={tier}
                data-tier={tier}
                x={percent(x(index))}
                width={width}
                y={y(below += count)}
                height={BASE - y(count)}
              />
            ))}
            {index % labelEvery === 0 && (
              <text x={percent(x(index + 0.4))} y={HEIGHT - 4} text-anchor="middle">{label}</text>
            )}
          </g>
        );
      })}
      {marks.map((mark, row) => (
        <g key={row} class="mark">
          <line x1={percent(x(mark.at))} x2={percent(x(mark.at))} y1={TOP - 4} y2={BASE} />
          <text
            x={percent(x(mark.at))}
            y={TOP - 6 + 13 * row}
            dx={mark.at > bars.length / 2 ? -3 : 3}
            text-anchor={mark.at > bars.length / 2 ? "end" : "start"}
          >
            {mark.label}
          </text>
        </g>
      ))}
    </svg>
  );
}
