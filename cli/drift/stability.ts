import { print, printNotice, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { isObject } from "@/lib/base/json.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { readSettings } from "@/lib/config/load.ts";
import type { LabelledPair } from "@/lib/drift/claims/evaluate.ts";
import { failedChecks, testStability } from "@/lib/drift/release/stability.ts";
import { claimConfigOf, stabilityThresholdsOf } from "@/lib/drift/settings/configs.ts";
import { DRIFT_SETTINGS } from "@/lib/drift/settings/table.ts";
import { forEachLine, writeJson } from "./files.ts";

export async function run(
  { input, out = "out/stability_report.json", limit }: {
    input: string;
    out?: string;
    limit?: string | number;
  },
): Promise<void> {
  if (limit !== undefined && !/^[1-9]\d*$/.test(`${limit}`)) {
    throw new UserError(`--limit must be a whole number above 0, not "${limit}"`);
  }
  const settings = readSettings(DRIFT_SETTINGS, readEnvironment());
  const texts: string[] = [];
  const groups = new Map<unknown, string[]>();
  const pairs: LabelledPair[] = [];
  const bad = await forEachLine(input, (value) => {
    const { text, group, a, b, label } = isObject(value) ? value : {} as Record<string, unknown>;
    if (typeof text === "string") {
      texts.push(text);
      if (typeof group === "string" || typeof group === "number") groups.getOrInsert(group, []).push(text);
    } else if (typeof a === "string" && typeof b === "string" && (label === 0 || label === 1)) {
      pairs.push({ a, b, label });
    } else return 'Expected an object with "text", or with "a", "b" and a "label" of 0 or 1';
  }, { limit: Number(limit ?? Infinity) });
  if (bad > 0) throw new UserError("No report was written, as it would cover only part of the input");

  const report = testStability(
    { texts, pairs, groups: [...groups.values()] },
    claimConfigOf(settings),
    stabilityThresholdsOf(settings),
  );
  await writeJson(out, report);
  print(...table(report.checks.map(({ name, value, bound, limit, ok }) => [
    name,
    value.toFixed(4),
    `${bound === "max" ? "at most" : "at least"} ${limit}`,
    ok ? "ok" : "failed",
  ])));
  printNotice(
    `Texts: ${report.texts}. Gated: ${report.gated}. Labelled pairs: ${report.pairs}. Wrote ${out}`,
  );
  if (!report.ok) throw new UserError(`The stability test failed (${failedChecks(report).join(", ")})`);
}
