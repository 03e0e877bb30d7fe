import { print } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { promote, quarantine } from "@/lib/drift/release/manifest.ts";
import { readJson, writeJson } from "./files.ts";

export async function runQuarantine(
  { report, out = "out/release_manifest_quarantine.json", force }: {
    report: string;
    out?: string;
    force?: boolean;
  },
): Promise<void> {
  const gitCommit = Deno.env.get("GIT_COMMIT") || null;
  if (Deno.env.get("CI") && !gitCommit) {
    throw new UserError("Under CI, set GIT_COMMIT to the commit being released");
  }
  const manifest = quarantine(await readJson(report), {
    now: Date.now(),
    reportPath: report,
    gitCommit,
    force,
  });
  await writeJson(out, manifest);
  print(`Wrote ${out}${manifest.ok ? "" : ", which records a failed test and cannot be promoted"}`);
}

export async function runPromote(
  { in: source, out = "out/release_manifest_prod.json" }: { in: string; out?: string },
): Promise<void> {
  await writeJson(out, promote(await readJson(source), Date.now()));
  print(`Wrote ${out}`);
}
