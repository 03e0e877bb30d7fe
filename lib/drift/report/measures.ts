/** Each measure in a line, and its value in words, for the pages, the API and the command line alike. */
import type { CorrectionResistance, RateSample } from "@/lib/drift/analysis/correction.ts";
import { type ClusterView, startOfBin } from "./cluster_view.ts";

export const MEASURES = {
  posts: "Posts that make the claim, or pass on a link or post that makes it.",
  reposts: "Reposts of those posts. They have a curve of their own, and no part in the measures below.",
  authors: "Accounts behind the posts that are still stored.",
  burst: "Standard deviations by which the last bin exceeds the 24 before it.",
  peakBurst: "The highest burst that any bin of the window had in its time.",
  halfLife: "The time in which the rate halves after its peak, with a 95% interval.",
  evidence:
    "What the posts attach: a link, a picture or quoted post (embed), a mention or tag (facet), or several.",
  resistance:
    "The rate in the six bins after a correction over that in the six before. Claims also fade by themselves, so it shows no cause.",
} as const;

export interface Reading {
  name: string;
  value: string;
  meaning: string;
}

const VERDICTS = { faded: "Faded", resisted: "Kept spreading", inconclusive: "Unclear" };

export function readingsOf(cluster: ClusterView): Reading[] {
  const { curve, burst, peakBurst, halfLife, evidence } = cluster;
  const inBins = (bins: number): string => durationText(bins * curve.binHours);
  const rows: [string, keyof typeof MEASURES, string | number | null][] = [
    ["Posts", "posts", cluster.posts],
    ["Reposts", "reposts", cluster.reposts],
    ["Authors", "authors", cluster.authors],
    ["Burst now", "burst", burst && burst.score.toFixed(1)],
    [
      "Peak burst",
      "peakBurst",
      peakBurst && `${peakBurst.score.toFixed(1)} at ${timeText(startOfBin(curve, peakBurst.bin))}`,
    ],
    [
      "Half-life",
      "halfLife",
      halfLife &&
      `${inBins(halfLife.halfLife)} (${inBins(halfLife.low)} to ${
        halfLife.high === null ? "never" : inBins(halfLife.high)
      })`,
    ],
    [
      "Evidence",
      "evidence",
      Object.entries(evidence).filter(([, count]) => count > 0).map((pair) => pair.join(" ")).join(", ") ||
      null,
    ],
  ];
  return rows.map(([name, key, value]) => ({
    name,
    value: `${value ?? "Too little to say"}`,
    meaning: MEASURES[key],
  }));
}

export function resistanceText(
  { resistance, needsDailyBins }: { resistance: CorrectionResistance | null; needsDailyBins: boolean },
  binHours: number,
): string {
  if (needsDailyBins) return "Only its day is known. Choose bins of a day to compare";
  if (!resistance) return "Too little on one side to compare";
  const rate = ({ rate, posts, bins }: RateSample): string =>
    `${(rate / binHours).toFixed(1)} an hour (${posts} in ${durationText(bins * binHours)})`;
  return `${VERDICTS[resistance.verdict]}: ${rate(resistance.before)} before, ${
    rate(resistance.after)
  } after`;
}

export function durationText(hours: number): string {
  if (hours < 1) return `${Math.round(hours * 60)} min`;
  return hours < 72 ? `${Number(hours.toFixed(1))} h` : `${Number((hours / 24).toFixed(1))} days`;
}

/** As in "posts in each hour". */
export function binText(binHours: number): string {
  return binHours === 1 ? "hour" : binHours === 24 ? "day" : durationText(binHours);
}

/** To the minute, for a column that is headed UTC. */
export function timeText(iso: string): string {
  return iso.slice(0, 16).replace("T", " ");
}
