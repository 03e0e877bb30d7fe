/** The data behind the overview's charts. */
import { DAY, HOUR, isoTime, MINUTE } from "@/lib/base/clock.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { LIKELY_TEST } from "@/lib/labelers/contract/rubric.ts";
import { newestScores } from "@/lib/store/decisions/listing.ts";
import { firstLabelAt, labelCountsSince } from "@/lib/store/labels/counts.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Scheme } from "./scheme.ts";

/** Scores and missed criteria are taken from this many of the newest verdicts, so the page costs the same at any size. */
const SAMPLE_SIZE = 1000;
const SPANS = [
  { name: "minute", binMs: MINUTE, bins: 30 },
  { name: "hour", binMs: HOUR, bins: 48 },
  { name: "day", binMs: DAY, bins: 30 },
] as const;

export interface Bar {
  label: string;
  /** Counts by tier, from the bottom up; `null` where nothing is known. */
  parts: [tier: string, count: number][] | null;
}

export interface Charts {
  labelsOverTime: { per: string; bars: Bar[] };
  scores: Bar[];
  missed: { title: string; share: number }[];
  sampleSize: number;
}

export function readCharts(db: Database, labeler: Labeler, { tiers, criteria }: Scheme, now: number): Charts {
  const verdicts = newestScores(db, labeler, SAMPLE_SIZE);
  const sincere = verdicts.filter(({ tier }) => tier !== LIKELY_TEST);
  const stack = (count: (tier: string) => number): Bar["parts"] =>
    tiers.map(({ value }) => [value, count(value)]);

  const age = now - (firstLabelAt(db, labeler.name) ?? now);
  const { name: per, binMs, bins } = SPANS.find((span) => age < span.binMs * span.bins) ?? SPANS[2];
  const start = (Math.floor(now / binMs) - bins + 1) * binMs;
  const counts = labelCountsSince(db, labeler.name, start, binMs);
  const bars = Array.from({ length: bins }, (_, bin) => ({
    label: isoTime(start + bin * binMs).slice(...per === "day" ? [5, 10] : [11, 16]),
    parts: stack((tier) => counts.find((row) => row.bin === bin && row.val === tier)?.count ?? 0),
  }));

  const step = (score: number): number => Math.min(10, Math.floor(score / 10));
  return {
    labelsOverTime: { per, bars },
    scores: Array.from({ length: 11 }, (_, at) => ({
      label: at === 10 ? "100+" : `${at * 10}`,
      parts: stack((tier) =>
        total(verdicts.filter((verdict) => verdict.tier === tier && step(verdict.score) === at))
      ),
    })),
    missed: criteria.filter(({ points }) => points > 0)
      .map(({ key, title, points }) => ({
        title,
        share: total(sincere.filter(({ breakdown }) => (breakdown[key] ?? 0) < points)) / total(sincere),
      }))
      .filter(({ share }) => share > 0).sort((a, b) => b.share - a.share).slice(0, 6),
    sampleSize: total(verdicts),
  };
}

function total(kinds: { count: number }[]): number {
  return kinds.reduce((sum, { count }) => sum + count, 0);
}
