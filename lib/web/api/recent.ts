/** The parameters and the answer of `/api/recent`, which the feed shares. */
import { isoTime } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { singleLine } from "@/lib/base/text/clean.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type ListFilter, listSubjects } from "@/lib/store/decisions/listing.ts";
import type { Subject } from "@/lib/store/decisions/subjects.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export const MAX_LIMIT = 2000;

export interface RecentItem {
  id: number;
  did: string;
  rkey: string;
  uri: string;
  /** Organizations have this, and activities have `title`. */
  displayName?: string;
  title?: string;
  score: number;
  tier: string;
  breakdown: Record<string, number>;
  testSignals: string[];
  validationNotes: string[];
  labeledAt: string;
  hfLabel: string | null;
  hfScore: number | null;
}

export interface Recent {
  activities: RecentItem[];
  total: number;
}

/** The labeler named by `labeler=`, or the first one enabled. */
export function chosenLabeler(labelers: readonly Labeler[], params: URLSearchParams): Labeler {
  const name = params.get("labeler");
  const labeler = name ? labelers.find((candidate) => candidate.name === name) : labelers[0];
  if (!labeler) throw new HttpError(400, `labeler must be one of ${labelers.map((l) => l.name).join(", ")}`);
  return labeler;
}

/** Never fails: clients in production send odd values and expect an answer. */
export function readFilter(labeler: Labeler, params: URLSearchParams): ListFilter {
  return {
    tier: labeler.tiers.find(({ value }) => value === params.get("tier"))?.value,
    search: singleLine(params.get("q") ?? ""),
    classifiedOnly: params.get("hf") === "true",
    limit: clampedInteger(params.get("limit"), { fallback: 20, min: 1, max: MAX_LIMIT }),
    offset: clampedInteger(params.get("offset"), { fallback: 0, min: 0, max: Number.MAX_SAFE_INTEGER }),
  };
}

export function clampedInteger(
  text: string | null,
  range: { fallback: number; min: number; max: number },
): number {
  const value = Math.trunc(Number.parseFloat(text ?? ""));
  return Number.isNaN(value) ? range.fallback : Math.min(range.max, Math.max(range.min, value));
}

export function readRecent(db: Database, labeler: Labeler, filter: ListFilter): Recent {
  const { items, total } = listSubjects(db, labeler, filter);
  return { activities: items.map((item) => recentItem(labeler, item)), total };
}

function recentItem(
  { nameKey = "title" }: Labeler,
  { id, uri, name, verdict, labeledAt, classification }: Subject,
): RecentItem {
  const { did, rkey } = splitUri(uri);
  return {
    id,
    did,
    rkey,
    uri,
    [nameKey]: name,
    score: verdict.score,
    tier: verdict.tier,
    breakdown: verdict.breakdown,
    testSignals: messagesOf(verdict.signals),
    validationNotes: messagesOf(verdict.notes),
    labeledAt: isoTime(labeledAt),
    hfLabel: classification?.label ?? null,
    hfScore: classification?.score ?? null,
  };
}
