/** What the drift rules need to know of a post, small enough to store with it, and holding no text. */
import { DAY } from "@/lib/base/clock.ts";
import { isObject } from "@/lib/base/json.ts";
import { type Claim, readClaim } from "@/lib/drift/claims/claim.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "@/lib/drift/claims/config.ts";
import { type EvidenceClass, readEvidence, textOf } from "@/lib/drift/claims/evidence.ts";
import { withoutLinks } from "@/lib/drift/claims/tokens.ts";

/** A field that would be zero, false or empty is left out, so a plain post is `{}`. */
export interface PostFeatures {
  hedges?: number;
  boosters?: number;
  attributions?: number;
  /** Short hashes of its links, media and quoted records. */
  sources?: string[];
  /** It quotes some words, or says "according to". */
  cites?: true;
  /** By how many days its first date follows its creation, where nothing says that it means the future. */
  daysAhead?: number;
}

export interface PostReading {
  claim: Claim;
  evidenceClass: EvidenceClass;
  features: PostFeatures;
}

const CITATION = /["“„«][^\s"“”„«»]{1,40} [^"“”„«»]{1,300}["”“»]|「[^「」]{4,300}」|\baccording to\b/i;
const ISO_DATE = /(?<!\d)\d{4}-\d\d-\d\d(?!\d)/;
const LOOKS_AHEAD =
  /\b(?:will|shall|going to|scheduled|planned|plans|expected|upcoming|due|deadline|until|starts|opens|join us)\b|['’]ll\b/i;

/** Reads an `app.bsky.feed.post` record of any shape. Null if it makes no claim. */
export function readPost(record: unknown, config: ClaimConfig = DEFAULT_CLAIM_CONFIG): PostReading | null {
  const text = textOf(record);
  const claim = readClaim(text, config);
  if (!claim) return null;

  const prose = withoutLinks(text);
  const evidence = readEvidence(record);
  const daysAhead = daysAheadIn(prose, isObject(record) ? record.createdAt : undefined);
  const { hedges, boosters, attributions } = claim.stance;
  const features: PostFeatures = {};
  if (hedges > 0) features.hedges = hedges;
  if (boosters > 0) features.boosters = boosters;
  if (attributions > 0) features.attributions = attributions;
  if (evidence.sources.length > 0) features.sources = evidence.sources;
  if (CITATION.test(prose)) features.cites = true;
  if (daysAhead > 0) features.daysAhead = daysAhead;
  return { claim, evidenceClass: evidence.class, features };
}

function daysAheadIn(prose: string, createdAt: unknown): number {
  const date = ISO_DATE.exec(prose)?.[0];
  if (!date || typeof createdAt !== "string" || LOOKS_AHEAD.test(prose)) return 0;
  // A time without a zone would be read in this machine's zone.
  const created = Date.parse(/T[\d:.]{5,20}$/.test(createdAt) ? `${createdAt}Z` : createdAt);
  const days = Date.parse(date) / DAY - Math.floor(created / DAY);
  // East of Greenwich it may already be tomorrow.
  return days > 1 ? days : 0;
}
