/** The settings of the drift observatory. They keep Driftwatch's names. */
import * as parse from "@/lib/config/parsers.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import type { Rules, ValuesOf } from "@/lib/config/settings.ts";

const count = parse.integer(1);

export const RULE_IDS = [
  "provenance_laundering",
  "assertiveness_increase",
  "repeat_claim_no_new_evidence",
  "quote_mismatch",
  "time_inconsistency",
] as const;
export type RuleId = typeof RULE_IDS[number];

function limit(
  fallback: string,
  what: string,
): { parser: parse.Parser<number>; default: string; about: string } {
  return { parser: parse.fraction, default: fallback, about: `For \`stability-test\`: ${what}.` };
}

export const DRIFT_SETTINGS = {
  MIN_CLAIM_ALPHA_TOKENS: {
    parser: count,
    default: "3",
    about: "The fewest words and numbers that can make a claim.",
  },
  DRIFT_MAX_CLUSTERS: {
    parser: parse.integer(100, 5_000_000),
    default: "50000",
    about: "Claims held in memory, at about 1 kB each. The rest are found on disk.",
  },
  DRIFT_MANIFEST: {
    parser: parse.text,
    about: "A promoted manifest that the claim configuration must match.",
  },
  ENABLE_LONGITUDINAL_RECHECK: {
    parser: parse.flag,
    default: "true",
    about: "Judges a post again when the one before it changes.",
  },
  RECHECK_INTERVAL: { parser: parse.integer(1, 86_400), default: "60", about: "Seconds between rechecks." },
  ENABLE_FACTS_EXPORT: {
    parser: parse.flag,
    default: "false",
    about: "Writes the file that Labelwatch reads.",
  },
  FACTS_DB_PATH: { parser: parse.text, about: "That file; `facts.sqlite` beside the database if unset." },
  FACTS_EXPORT_INTERVAL: {
    parser: parse.integer(1, 86_400),
    default: "1800",
    about: "Seconds between exports.",
  },
  ENABLE_RETENTION: { parser: parse.flag, default: "true", about: "Removes old posts and identity events." },
  CLAIM_RETENTION_SEC: { parser: count, default: "1209600", about: "Age at which a post is removed." },
  EVENTS_RETENTION_SEC: {
    parser: count,
    default: "604800",
    about: "Age at which an identity event is removed.",
  },
  DRIFT_MAX_BYTES: {
    parser: count,
    default: "20000000000",
    about: "While the database is larger, the oldest posts are removed.",
  },
  HEALTH_WINDOW_S: { parser: count, default: "60", about: "Length of a platform-health window." },
  HEALTH_EWMA_SPAN: {
    parser: count,
    default: "30",
    about: "Windows over which the baseline rate is averaged.",
  },
  HEALTH_WARMUP_WINDOWS: { parser: count, default: "5", about: "Windows before the baseline is trusted." },
  HEALTH_BAD_WINDOWS: { parser: count, default: "3", about: "Bad windows in a row that mean degraded." },
  HEALTH_GOOD_WINDOWS: { parser: count, default: "5", about: "Good windows in a row that mean recovered." },
  HEALTH_RECALIBRATION_WINDOWS: {
    parser: count,
    default: "3",
    about: "Windows for which rechecks still wait after that.",
  },
  HEALTH_COVERAGE_LOW: {
    parser: parse.fraction,
    default: "0.6",
    about: "A window below this share of the baseline is bad.",
  },
  HEALTH_COVERAGE_RECOVER: {
    parser: parse.fraction,
    default: "0.8",
    about: "A good window is above this share.",
  },
  HEALTH_LAG_HIGH_S: { parser: count, default: "120", about: "A window with more lag is bad." },
  HEALTH_LAG_RECOVER_S: { parser: count, default: "30", about: "A good window has less lag." },
  STABILITY_DRIFT_WHITESPACE_MAX: limit("0.02", "the share of texts that spacing may move"),
  STABILITY_DRIFT_CASEFOLD_MAX: limit("0.02", "the share that a change of case may move"),
  STABILITY_DRIFT_PUNCT_MAX: limit("0.02", "the share that punctuation may move"),
  STABILITY_DRIFT_EMOJI_MAX: limit("0.02", "the share that emoji may move"),
  STABILITY_DRIFT_URL_MAX: limit("0.02", "the share that a link may move"),
  STABILITY_DRIFT_STANCE_MAX: limit("0.02", "the share that a hedge or attribution may move"),
  STABILITY_DRIFT_SMALL_EDIT_MAX: limit("0.5", "the share that a typo or added word may move"),
  STABILITY_COLLISION_RATE_MAX: limit("0", "the share of groups that may merge into another"),
  STABILITY_CHURN_RATE_MAX: limit("0.1", "the share of groups that may split"),
  STABILITY_PRECISION_MIN: limit("0.7", "the least precision on labelled pairs"),
  STABILITY_F1_MIN: limit("0.6", "the least F1 on labelled pairs"),
} as const;

export const DRIFT_RULE_SETTINGS = {
  DRIFT_PUBLISH_RULES: {
    parser: parse.someOf(RULE_IDS),
    default: "provenance_laundering,assertiveness_increase",
    about: `The rules whose labels may be published, from: ${RULE_IDS.join(", ")}.`,
  },
  ASSERTIVENESS_DELTA: {
    parser: parse.fraction,
    default: "0.2",
    about: "The rise in assertiveness that `drift` labels.",
  },
  LABEL_TTL_DAYS: {
    parser: parse.integer(1, 3650),
    default: "30",
    about: "Days after a post at which its `drift` labels expire.",
  },
} as const;

export type DriftRules = Rules & ValuesOf<typeof DRIFT_RULE_SETTINGS>;
export type DriftSettings = LoadedSettings & DriftRules & ValuesOf<typeof DRIFT_SETTINGS>;

/** The settings that were loaded hold every installed labeler's, which their type cannot say. */
export function driftSettingsOf(settings: LoadedSettings): DriftSettings {
  return settings as DriftSettings;
}
