/** The release rail of a fingerprint configuration: report, then quarantine, then production. */
import { z } from "zod";
import { isoTime } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { type ClaimConfig, claimConfigHash, FINGERPRINT_VERSION } from "@/lib/drift/claims/config.ts";
import { failedChecks, type StabilityReport, stabilityReportSchema } from "./stability.ts";

const quarantinedSchema = stabilityReportSchema.extend({
  channel: z.literal("quarantine"),
  generated_at: z.string(),
  report_path: z.string(),
  git_commit: z.string().nullable(),
});

const promotedSchema = quarantinedSchema.extend({
  channel: z.literal("prod"),
  promoted_at: z.string(),
  promoted_from: z.literal("quarantine"),
  source_manifest_hash: z.string(),
});

export type QuarantinedManifest = z.infer<typeof quarantinedSchema>;
export type PromotedManifest = z.infer<typeof promotedSchema>;

export interface QuarantineOptions {
  now: number;
  reportPath: string;
  gitCommit: string | null;
  /** Records a failing report too. Its manifest still cannot be promoted. */
  force?: boolean;
}

export function quarantine(
  value: unknown,
  { now, reportPath, gitCommit, force }: QuarantineOptions,
): QuarantinedManifest {
  const report = stabilityReportSchema.safeParse(value).data;
  if (!report) throw new UserError("This is not a stability report. Make one with stability-test");
  const failure = failureOf(report);
  if (failure && !force) throw new UserError(`${failure}. Mend the cause, or record it anyway with --force`);
  return {
    channel: "quarantine",
    generated_at: isoTime(now),
    report_path: reportPath,
    git_commit: gitCommit,
    ...report,
    ok: failure === null,
  };
}

export function promote(value: unknown, now: number): PromotedManifest {
  const manifest = quarantinedSchema.safeParse(value).data;
  if (!manifest) throw new UserError("This is not a quarantine manifest. Make one with release quarantine");
  const failure = failureOf(manifest);
  if (failure) throw new UserError(`${failure}, so it cannot be promoted`);
  return {
    ...manifest,
    channel: "prod",
    promoted_at: isoTime(now),
    promoted_from: "quarantine",
    source_manifest_hash: hashOf(manifest),
  };
}

/** Why a manifest does not cover the running configuration, or null if it does. */
export function manifestProblem(value: unknown, config: ClaimConfig): string | null {
  const manifest = promotedSchema.safeParse(value).data;
  if (!manifest) return "This is not a promoted manifest. Make one with release promote";
  const { promoted_at: _at, promoted_from: channel, source_manifest_hash: sourceHash, ...source } = manifest;
  if (hashOf({ ...source, channel }) !== sourceHash) return "The manifest was edited after its promotion";
  if (manifest.fp_version !== FINGERPRINT_VERSION) {
    return `The manifest is for fingerprint version ${manifest.fp_version}, and this is version ${FINGERPRINT_VERSION}`;
  }
  if (manifest.config_hash !== claimConfigHash(config)) {
    return "The claim settings differ from the promoted ones. Restore them, or test and promote the new ones";
  }
  return failureOf(manifest);
}

function failureOf(report: StabilityReport): string | null {
  const failed = failedChecks(report);
  if (report.ok && failed.length === 0) return null;
  return `The stability test failed${failed.length > 0 ? ` (${failed.join(", ")})` : ""}`;
}
