import { send, withDatabase } from "@/cli/io/commands_to_writer.ts";
import { type Output, report } from "@/cli/io/terminal.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { previewRescore } from "@/lib/engine/decide/what_if.ts";
import { ASSEMBLY, CATALOG } from "@/lib/operations/assembly/assembly.ts";

export async function run(options: Output & { dryRun?: boolean }): Promise<void> {
  const { preview, configHash } = withDatabase((db, settings) => ({
    preview: previewRescore({ ...ASSEMBLY, db, config: settings }, Date.now()),
    configHash: hashOf(CATALOG.rulesOf(settings)),
  }));
  if (!options.dryRun) await send({ type: "rescore", configHash });
  report(options, { dryRun: options.dryRun ?? false, ...preview }, [
    `Judged ${preview.judged}. Tiers that ${
      options.dryRun ? "would change" : "change, unless the gate withholds them"
    }: ${preview.changed}`,
    ...preview.moves.flatMap(({ labeler, from, to, count, examples }) => [
      `${labeler}: ${from ?? "none"} → ${to ?? "none"}: ${count}`,
      ...examples.map(({ subject, name, testSignals }) =>
        `  ${subject}  ${excerpt(name, 40)}  ${testSignals[0] ?? ""}`
      ),
    ]),
  ]);
}
