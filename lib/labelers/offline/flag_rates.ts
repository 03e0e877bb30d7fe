/** Runs evaluation items through the real labelers, and counts those that come out `likely-test`. */
import type { JsonObject } from "@/lib/base/json.ts";
import { ACTIVITY } from "@/lib/labelers/activity/record.ts";
import { Catalog } from "@/lib/labelers/contract/catalog.ts";
import { LIKELY_TEST } from "@/lib/labelers/contract/rubric.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { RecordSet } from "./record_set.ts";

export type Item = Partial<Record<"name" | "title" | "summary" | "description" | "website", string>>;

export interface FlagRate {
  set: string;
  items: number;
  flagged: number;
  /** Junk that passed, or sincere items that were flagged. */
  wrong: string[];
}

const RULES = new Catalog(RECORD_LABELERS).loadRules({});

export function flagRate(
  set: string,
  kind: "junk" | "sincere",
  items: Item[],
  isFlagged: (item: Item) => boolean,
): FlagRate {
  const wrong = items.filter((item) => isFlagged(item) !== (kind === "junk")).map(({ name, title }) =>
    name ?? title ?? ""
  );
  return {
    set,
    items: items.length,
    flagged: kind === "junk" ? items.length - wrong.length : wrong.length,
    wrong,
  };
}

export function isOrganizationFlagged({ name, summary, description = summary, website }: Item): boolean {
  return isFlagged({ $type: PROFILE, displayName: name, description, website }, { $type: ORGANIZATION });
}

/** Where a project has no summary, the start of its description stands in. */
export function isProjectFlagged({ name, title = name, summary, description }: Item): boolean {
  return isFlagged({
    $type: ACTIVITY,
    title,
    shortDescription: summary ?? description?.slice(0, 300),
    description,
  });
}

function isFlagged(...records: JsonObject[]): boolean {
  const set = new RecordSet();
  for (const record of records) set.add(record);
  return set.score(RULES, Date.now()).scored.some(({ judgement }) => judgement.verdict.tier === LIKELY_TEST);
}
