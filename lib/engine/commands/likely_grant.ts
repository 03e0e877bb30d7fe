/** What a grant pins when the moderator names no tier. */
import type { Rules } from "@/lib/config/settings.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { LIKELY_TEST, scoredTiers, tierForScore, tiersOf } from "@/lib/labelers/contract/rubric.ts";
import type { Report } from "@/lib/store/decisions/reports.ts";
import { readSubject } from "@/lib/store/decisions/subjects.ts";
import { NO_LABEL, readWithheld } from "@/lib/store/decisions/withheld.ts";
import { receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const RECEIPTS_READ = 200;

/**
 * An appeal disputes the test signals, or else asks for the tier above the one that stood when it was sent. The record
 * may have been mended since, and a pin lasts, so it is never below what stands or what the newest score earns.
 */
export function likelyGrant(db: Database, rules: Rules, labeler: Labeler, report: Report): string {
  const key = { labeler: labeler.name, subject: report.about };
  const [published, withheld] = [readSubject(db, key)?.verdict, readWithheld(db, key)];
  if (labeler.scope === "stream") {
    return report.kind === "appeal" ? NO_LABEL : (published ?? withheld?.verdict)?.tier ?? NO_LABEL;
  }
  if (report.kind === "report") return LIKELY_TEST;

  const isSuperseded = withheld && withheld.tier !== NO_LABEL && withheld.state !== "rejected";
  const newest = isSuperseded ? withheld.verdict : published ?? withheld?.verdict;
  const tiers = scoredTiers(tiersOf(labeler, rules));
  const rankOf = (tier?: string | null): number => tiers.findIndex(({ value }) => value === tier);
  const rank = Math.max(
    rankOf(tierWhenSent(db, report) ?? published?.tier) + 1,
    rankOf(published?.tier),
    rankOf(tierForScore(tiers, newest?.score ?? 0)?.value),
  );
  return (tiers[rank] ?? tiers.at(-1))?.value ?? LIKELY_TEST;
}

function tierWhenSent(db: Database, { about, createdAt }: Report): string | null | undefined {
  return receiptsOfSubject(db, about, RECEIPTS_READ)
    .find(({ status, decidedAt }) => status === "published" && Date.parse(decidedAt) <= createdAt)?.tier;
}
