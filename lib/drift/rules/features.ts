/** What the drift rules need to know of a post, small enough to store with it, and holding no text. */
import { DAY } from "@/lib/base/clock.ts";
import { type Claim, readText } from "@/lib/drift/claims/claim.ts";
import { bare } from "@/lib/drift/claims/signature.ts";
import { creditsIn, tagsIn } from "@/lib/drift/language/prose.ts";
import { withoutLinks } from "@/lib/drift/language/tokens.ts";

/** A field that would be zero, false or empty is left out, so a plain post is `{}`. */
export interface PostFeatures {
  hedges?: number;
  boosters?: number;
  attributions?: number;
  /** The terms that name whom it is attributed to. */
  cited?: number[];
  /** The terms of its byline, or of a handle that it credits. Either may be a source, or only a signature. */
  credits?: number[];
  /** The terms of its first hashtags, which count only where they name the earlier source. */
  tags?: number[];
  /** It opens with "if", and so asserts nothing. */
  isSupposed?: true;
  /** Short hashes of its links. */
  links?: string[];
  /** A short hash of another author's post that it quotes. */
  quotes?: string;
  /** How many words of its quotation differ from the post or link card that it attaches. */
  alteredWords?: number;
  /** By how many days a date that it speaks of as past follows its creation. */
  daysAhead?: number;
  /** The labels that it had under rules that can no longer be run on it. */
  standing?: string[];
}

const MOST_CREDITS = 4;
const SUPPOSES = /^\W{0,4}(?:if|suppose|wenn|falls|si)\s/i;
const ISO_DATE = /(?<!\d)\d{4}-\d\d-\d\d(?!\d)/;
/** Arrangements are made in the past tense for dates to come. */
const ARRANGES =
  /\b(?:(?:re)?scheduled|planned|plans|expected|upcoming|due|deadline|announced|booked|bought|cancell?ed|tickets?|next|postponed)\b|['’]ll\b/i;
const LEADS_TO_DATE =
  /(?:^|\s)(?:to|till|for|by|from|before|after|through|of|auf den|zum|ab|para(?: el| o)?|pour le|au)\s+$/i;

export function featuresOf(claim: Claim, text: string, createdAt: unknown): PostFeatures {
  const { hedges, boosters, attributions } = claim.stance;
  const daysAhead = daysAheadIn(claim, text, createdAt);
  const features: PostFeatures = {};
  if (hedges > 0) features.hedges = hedges;
  if (boosters > 0) features.boosters = boosters;
  if (attributions > 0) features.attributions = attributions;
  if (claim.cited.length > 0) features.cited = claim.cited.slice(0, 8);
  for (const [key, words] of [["credits", creditsIn(text)], ["tags", tagsIn(text)]] as const) {
    const terms = words ? readText(words).signature.terms.slice(0, MOST_CREDITS).map(bare) : [];
    if (terms.length > 0) features[key] = terms;
  }
  if (SUPPOSES.test(text)) features.isSupposed = true;
  if (daysAhead > 0) features.daysAhead = daysAhead;
  return features;
}

export function parseFeatures(json: string | null): PostFeatures {
  return json ? JSON.parse(json) : {};
}

function daysAheadIn({ manner }: Claim, text: string, createdAt: unknown): number {
  if (!manner.isPast || manner.isFuture || typeof createdAt !== "string" || !ISO_DATE.test(text)) return 0;
  const prose = withoutLinks(text);
  const date = ISO_DATE.exec(prose);
  if (!date || ARRANGES.test(prose)) return 0;
  // The date must open the sentence or follow its verb. In "the gig on DATE was moved" it only names the gig.
  const lead = prose.slice(0, date.index).split(/[.!?\n]\s/).at(-1) ?? "";
  const { signature, manner: { isPast } } = readText(lead);
  if (LEADS_TO_DATE.test(lead.slice(-20)) || !(isPast || signature.terms.length === 0)) return 0;
  // A time without a zone would be read in this machine's zone.
  const created = Date.parse(/T[\d:.]{5,20}$/.test(createdAt) ? `${createdAt}Z` : createdAt);
  const days = Date.parse(date[0]) / DAY - Math.floor(created / DAY);
  // East of Greenwich it may already be tomorrow.
  return days > 1 ? days : 0;
}
