/** Turns settings into the configurations that the pure parts take. */
import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { decodeText } from "@/lib/base/text/decode.ts";
import { DEFAULT_HEALTH_CONFIG, type HealthConfig } from "@/lib/drift/analysis/health_config.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "@/lib/drift/claims/config.ts";
import { manifestProblem } from "@/lib/drift/release/manifest.ts";
import type { StabilityThresholds } from "@/lib/drift/release/stability.ts";
import type { ValuesOf } from "@/lib/config/settings.ts";
import type { DRIFT_SETTINGS, DriftSettings } from "./table.ts";

export function claimConfigOf(
  settings: Pick<DriftSettings, "MIN_CLAIM_ALPHA_TOKENS" | "DRIFT_MAX_CLUSTERS">,
): ClaimConfig {
  return {
    ...DEFAULT_CLAIM_CONFIG,
    minAlphaTokens: settings.MIN_CLAIM_ALPHA_TOKENS,
    maxClusters: settings.DRIFT_MAX_CLUSTERS,
  };
}

export function stabilityThresholdsOf(settings: ValuesOf<typeof DRIFT_SETTINGS>): StabilityThresholds {
  return {
    maxFlipRates: {
      whitespace: settings.STABILITY_DRIFT_WHITESPACE_MAX,
      casefold: settings.STABILITY_DRIFT_CASEFOLD_MAX,
      punct: settings.STABILITY_DRIFT_PUNCT_MAX,
      emoji: settings.STABILITY_DRIFT_EMOJI_MAX,
      url: settings.STABILITY_DRIFT_URL_MAX,
      stance: settings.STABILITY_DRIFT_STANCE_MAX,
      small_edit: settings.STABILITY_DRIFT_SMALL_EDIT_MAX,
    },
    maxCollisionRate: settings.STABILITY_COLLISION_RATE_MAX,
    maxChurnRate: settings.STABILITY_CHURN_RATE_MAX,
    minPrecision: settings.STABILITY_PRECISION_MIN,
    minF1: settings.STABILITY_F1_MIN,
  };
}

export function healthConfigOf(settings: DriftSettings): HealthConfig {
  return {
    ...DEFAULT_HEALTH_CONFIG,
    windowMs: settings.HEALTH_WINDOW_S * SECOND,
    ewmaSpan: settings.HEALTH_EWMA_SPAN,
    warmupWindows: settings.HEALTH_WARMUP_WINDOWS,
    badWindows: settings.HEALTH_BAD_WINDOWS,
    goodWindows: settings.HEALTH_GOOD_WINDOWS,
    recalibrationWindows: settings.HEALTH_RECALIBRATION_WINDOWS,
    coverageLow: settings.HEALTH_COVERAGE_LOW,
    coverageRecover: settings.HEALTH_COVERAGE_RECOVER,
    lagHighMs: settings.HEALTH_LAG_HIGH_S * SECOND,
    lagRecoverMs: settings.HEALTH_LAG_RECOVER_S * SECOND,
  };
}

export function checkManifest(settings: DriftSettings): void {
  const path = settings.DRIFT_MANIFEST;
  if (!path) return;
  let problem: string | null;
  try {
    problem = manifestProblem(
      parseOr(decodeText(Deno.readFileSync(path)).lines.join("\n"), {}),
      claimConfigOf(settings),
    );
  } catch (error) {
    problem = describeError(error);
  }
  if (problem) throw new UserError(`DRIFT_MANIFEST (${path}): ${problem}`);
}
