import { inputName, readInput } from "@/cli/io/input.ts";
import { type Output, printNotice, report, table } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { newSigningKey } from "@/lib/config/identity.ts";
import { readReport } from "@/lib/drift/report/report.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { applyEvent } from "@/lib/engine/facts/apply_event.ts";
import { ASSEMBLY, loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { readItem } from "@/lib/protocol/events/jetstream_events.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { summaryLines } from "./report.ts";

const BATCH = 1000;

export async function run(file: string, options: Output): Promise<void> {
  const { lines, undecodable } = await readInput(file);
  const events = lines.flatMap((line, index) => {
    const event = line.trim() ? readItem(line).event : undefined;
    const problem = undecodable.has(index + 1)
      ? "The text is not valid UTF-8"
      : event?.kind === "unusable" && event.reason;
    if (!problem) return event ?? [];
    printNotice(`${inputName(file)}: line ${index + 1}: ${problem}`);
    Deno.exitCode = 1;
    return { kind: "unusable", reason: problem, did: null, payload: line } as const;
  });

  // The clock follows the events, so an old file is judged as it would have been then.
  let now = 0;
  const identity = { DID: "did:example:replay", SIGNING_KEY: newSigningKey(), isLocalIdentity: true };
  const config = {
    ...driftSettingsOf(loadSettings(readEnvironment())),
    ...identity,
    LABELERS: ["drift" as const],
    DRIFT_EMIT_MODE: "detect-only" as const,
    SETTLE_MS: 0,
  };
  using db = openForWriting(":memory:");
  const engine = await Engine.open(db, config, await createSigner(config.SIGNING_KEY), {
    ...ASSEMBLY,
    clock: { wall: () => now || Date.now(), steady: () => 0 },
  });
  for (let at = 0; at < events.length; at += BATCH) {
    const batch = events.slice(at, at + BATCH);
    now = Math.max(now, ...batch.map((event) => "observedAt" in event ? event.observedAt ?? 0 : 0));
    await engine.write((context) =>
      context.pluginWriter?.noteBatch(batch, batch.map((event) => applyEvent(context, event)))
    );
    while (engine.timeUntilDue() <= 0) await engine.judge();
  }

  const findings = listWithheld(db, { state: "detect-only" }, -1).reverse()
    .map(({ subject, verdict }) => ({ subject, rules: verdict.signals.map(({ code }) => code) }));
  const result = readReport(db, config, { hours: 336, binHours: 1, top: 20 }, now || Date.now());
  report(options, { ...result, findings }, [
    ...summaryLines(result),
    ...table(findings.map(({ subject, rules }) => [subject, rules.join(", ")])),
  ]);
}
