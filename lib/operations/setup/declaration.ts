/** The `app.bsky.labeler.service` record, which tells apps what the labels mean and what may be reported. */
import { isDeepStrictEqual } from "node:util";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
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

const BEHAVIOUR = { severity: "inform", blurs: "none", defaultSetting: "warn", adultOnly: false };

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
        ...BEHAVIOUR,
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

/**
 * The settings decide which labels there are and what may be reported. How a label is shown is the operator's to
 * edit, so only what is still as Assay wrote it is replaced or removed.
 */
export function keepingEdits(wanted: Declaration, published: JsonObject): Declaration {
  const policies = isObject(published.policies) ? published.policies : {};
  const before = new Map(objectsIn(policies.labelValueDefinitions).map((old) => [old.identifier, old]));
  const ours = wanted.policies.labelValueDefinitions.map((fresh) => {
    const old = before.get(fresh.identifier);
    if (!old) return fresh;
    const locales = objectsIn(old.locales)
      .map((locale) => isOurWording(old.identifier, locale) ? objectsIn(fresh.locales)[0] : locale);
    return { ...fresh, ...old, locales };
  });
  const isWanted = (value: unknown): boolean => wanted.policies.labelValues.includes(String(value));
  const theirs = [...before.values()].filter((old) => !isWanted(old.identifier) && !isUnedited(old));
  // A value with no definition is one that apps define themselves, such as !hide.
  const theirValues = (Array.isArray(policies.labelValues) ? policies.labelValues : [])
    .filter((value) =>
      !isWanted(value) && (!before.has(value) || theirs.some((old) => old.identifier === value))
    );
  return {
    ...published,
    ...wanted,
    policies: {
      ...policies,
      labelValues: [...wanted.policies.labelValues, ...theirValues],
      labelValueDefinitions: [...ours, ...theirs],
    },
  };
}

function isUnedited({ identifier, locales, ...behaviour }: JsonObject): boolean {
  return isDeepStrictEqual(behaviour, BEHAVIOUR) && objectsIn(locales).length === 1 &&
    objectsIn(locales).every((locale) => isOurWording(identifier, locale));
}

/** Whether some choice of labelers would have given this text. */
function isOurWording(identifier: unknown, { lang, name, description }: JsonObject): boolean {
  const tiers = CATALOG.all.flatMap(({ tiers, marks = [] }) => [...tiers, ...marks])
    .filter(({ value }) => value === identifier);
  return lang === "en" && tiers.some((tier) => name === `${tier.glyph} ${tier.name}`) && !!description &&
    tiers.reduce((rest, tier) => rest.replace(tier.description, ""), String(description)).trim() === "";
}

function objectsIn(list: unknown): JsonObject[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}
