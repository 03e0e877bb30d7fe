/** The `app.bsky.labeler.service` record, which tells apps what the labels mean and what may be reported. */
import type { JsonObject } from "@/lib/base/json.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { publishedMarksOf } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";

export const DECLARATION = "app.bsky.labeler.service";

/** The Bluesky app offers a labeler for reporting an account only if it lists this collection. */
export const BLUESKY_PROFILE = "app.bsky.actor.profile";

export const REPORT_REASONS: readonly string[] = [
  "com.atproto.moderation.defs#reasonAppeal",
  "tools.ozone.report.defs#reasonAppeal",
  "com.atproto.moderation.defs#reasonSpam",
  "com.atproto.moderation.defs#reasonMisleading",
  "com.atproto.moderation.defs#reasonOther",
  "tools.ozone.report.defs#reasonOther",
];

export interface Declaration extends JsonObject {
  policies: { labelValues: string[]; labelValueDefinitions: JsonObject[] };
  reasonTypes: readonly string[];
  subjectTypes: string[];
  subjectCollections: string[];
}

export function declarationFor(settings: Settings): Declaration {
  const labelers = CATALOG.enabled(settings);
  const meanings = Map.groupBy(
    labelers.flatMap((labeler) => [...labeler.tiers, ...publishedMarksOf(labeler, settings)]),
    ({ value }) => value,
  );
  const judgesAccounts = labelers.some(({ scope }) => scope === "account");
  return {
    $type: DECLARATION,
    policies: {
      labelValues: [...meanings.keys()],
      labelValueDefinitions: [...meanings].map(([identifier, tiers]) => ({
        identifier,
        severity: "inform",
        blurs: "none",
        defaultSetting: "warn",
        adultOnly: false,
        locales: [{
          lang: "en",
          name: `${tiers[0]?.glyph} ${tiers[0]?.name}`,
          description: tiers.map(({ description }) => description).join(" "),
        }],
      })),
    },
    // Leaving a list out would invite every kind of report; an empty one declines them all.
    reasonTypes: settings.APPEALS_ENABLED ? REPORT_REASONS : [],
    subjectTypes: judgesAccounts ? ["account", "record"] : ["record"],
    subjectCollections: [
      ...labelers.flatMap(({ collections }) => collections),
      ...judgesAccounts ? [BLUESKY_PROFILE] : [],
    ],
  };
}
