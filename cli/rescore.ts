import { rulesOf } from "@/lib/config/load.ts";
import { previewRescore } from "@/lib/engine/what_if.ts";
import { hashOf } from "@/lib/ledger/hash.ts";
import { excerpt } from "@/lib/text/clean.ts";
import { send, withDatabase } from "./commands_to_writer.ts";
import { type Output, report } from "./terminal.ts";

export async function run(options: Output & { dryRun?: boolean }): Promise<void> {
  const { preview, configHash } = withDatabase((db, settings) => ({
    preview: previewRescore(db, settings, Date.now()),
    configHash: hashOf(rulesOf(settings)),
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
