/** The parameters and the answer of `/api/recent`, which the feed shares. */
import { isoTime } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { singleLine } from "@/lib/base/text/clean.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Labeler, Proof } from "@/lib/labelers/contract/labeler.ts";
import { isImitation } from "@/lib/labelers/contract/proof.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type ListFilter, type Listing, listSubjects } from "@/lib/store/decisions/listing.ts";
import { LONGEST_QUERY } from "@/lib/store/search/query.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { clampedInteger } from "./params.ts";

export const MAX_LIMIT = 2000;

export interface RecentItem {
  id: number;
  did: string;
  rkey: string;
  uri: string;
  /** Organizations have this, and activities have `title`. */
  displayName?: string;
  title?: string;
  /** Verified both ways. */
  handle: string | null;
  /** Host and path. */
  website: string | null;
  /** How it has proved that website. */
  proof: Proof["method"] | null;
  isImitation: boolean;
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
  /** Present when a search was too broad to read every candidate, so that there may be more than `total`. */
  isPartial?: true;
}

/** The labeler named by `labeler=`, or the first one enabled. */
export function chosenLabeler(labelers: readonly Labeler[], params: URLSearchParams): Labeler {
  const name = params.get("labeler");
  const labeler = name ? labelers.find((candidate) => candidate.name === name) : labelers[0];
  if (!labeler) throw new HttpError(400, `labeler must be one of ${labelers.map((l) => l.name).join(", ")}`);
  return labeler;
}

/** Never fails: clients in production send odd values and expect an answer. */
export function readFilter(params: URLSearchParams): ListFilter {
  const tier = params.get("tier")?.trim().toLowerCase().replace(/[_ ]/g, "-");
  return {
    tier: tier && tier !== "all" ? tier : undefined,
    search: singleLine(params.get("q")?.slice(0, LONGEST_QUERY) ?? "").toWellFormed(),
    classifiedOnly: params.get("hf") === "true",
    provedOnly: params.get("verified") === "true",
    limit: clampedInteger(params.get("limit"), { fallback: 20, min: 1, max: MAX_LIMIT }),
    offset: clampedInteger(params.get("offset"), { fallback: 0, min: 0, max: Number.MAX_SAFE_INTEGER }),
  };
}

export function readRecent(db: Database, labeler: Labeler, filter: ListFilter): Recent {
  const { items, total, isWhole } = listSubjects(db, labeler, filter);
  return {
    activities: items.map((item) => recentItem(labeler, item)),
    total,
    ...!isWhole && { isPartial: true },
  };
}

export function recentItem(
  { nameKey = "title" }: Labeler,
  { id, uri, name, handle, website, proof, verdict, labeledAt, classification }: Listing["items"][number],
): RecentItem {
  const { did, rkey } = splitUri(uri);
  return {
    id,
    did,
    rkey,
    uri,
    [nameKey]: name,
    handle,
    website: website ?? null,
    proof: proof ?? null,
    isImitation: isImitation(verdict),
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
