import { type Output, printNotice, report } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { openForReading } from "@/lib/store/open.ts";

export async function run(options: Output): Promise<void> {
  const { DB_PATH, SIGNING_KEY } = loadSettings(readEnvironment());
  using db = openForReading(DB_PATH);
  let shownAt = performance.now();
  const result = await audit(db, {
    didKey: SIGNING_KEY && await publicKeyOf(SIGNING_KEY),
    onProgress(done, total): void {
      if (done < total && performance.now() - shownAt < 2000) return;
      shownAt = performance.now();
      printNotice(`Checked ${done} of ${total} receipts`);
    },
  });
  if (!result.ok) Deno.exitCode = 1;
  report(options, result, [
    result.ok
      ? `Passed: ${result.receipts} receipts and ${result.labels} labels, head ${result.head}`
      : `FAILED. ${result.problem}`,
    `Replayed ${result.replayed}; not replayed: ${result.imported} imported, ${result.purged} purged, ${result.olderRules} under older rules`,
  ]);
}
