import { existsSync } from "node:fs";
import { describeNote, readSavedHead } from "@/cli/io/evidence.ts";
import { type Output, printNotice, report } from "@/cli/io/terminal.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { identityFor, localIdentityPath } from "@/lib/config/identity.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { audit, type AuditResult } from "@/lib/operations/audit/audit.ts";
import { type Exception, EXCEPTIONS, type StandingCounts } from "@/lib/operations/audit/subjects.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { readTrusted } from "@/lib/store/ledger/trust_file.ts";
import { openForReading } from "@/lib/store/open.ts";

const MOST_PRINTED = 5;

export async function run(options: Output & { head?: string }): Promise<void> {
  const settings = loadSettings(readEnvironment());
  const savedHead = await readSavedHead(options.head);
  using db = openForReading(settings.DB_PATH);
  let shownAt = performance.now();
  const result = await audit(db, {
    didKey: await ownKey(settings),
    savedHead,
    onProgress(done, total): void {
      if (done < total && performance.now() - shownAt < 2000) return;
      shownAt = performance.now();
      printNotice(`Checked ${done} of ${total} receipts`);
    },
  });
  if (!result.ok) Deno.exitCode = 1;
  report(options, result, [
    ...describe(result),
    ...result.ok && savedHead ? [`The ledger extends the saved head, entry ${savedHead.id}`] : [],
  ]);
}

/** A local identity's file stays behind when an account replaces it, and is then no longer the key that signs. */
async function ownKey(settings: LoadedSettings): Promise<string | undefined> {
  const { SIGNING_KEY, DID, DB_PATH } = settings;
  if (SIGNING_KEY) return await publicKeyOf(SIGNING_KEY);
  if (DID || !existsSync(localIdentityPath(DB_PATH))) return undefined;
  const local = await publicKeyOf(identityFor(settings).SIGNING_KEY);
  return (readTrusted(DB_PATH)?.at(-1) ?? local) === local ? local : undefined;
}

function describe(result: AuditResult): string[] {
  const { ok, cids, standing, signingKey } = result;
  const lines = [
    ok
      ? `Passed: ${result.receipts} receipts and ${result.labels} labels, head ${result.head}`
      : `FAILED. ${result.problem}`,
    `Replayed ${result.replayed}; not replayed: ${result.imported} imported, ${result.purged} purged, ${result.olderRules} under older rules`,
  ];
  return !standing ? lines : [
    ...lines,
    `Records' CIDs: ${cids.recomputed} recomputed, ${cids.notRecomputed} not recomputed`,
    ...describeStanding(standing),
    ...result.notes.map(describeNote),
    result.keyIsConfirmed
      ? `Signed by ${signingKey}, which is this installation's key`
      : `No key was confirmed${
        signingKey ? `: ${signingKey} is the database's own claim` : ""
      }. Set SIGNING_KEY to confirm it`,
    ...result.isSealed
      ? []
      : ["The database is not sealed yet, so rows that no receipt spells out were not checked"],
  ];
}

function describeStanding({ total, replaying, exceptions }: StandingCounts): string[] {
  return [
    `Standing labels with a public receipt that replays: ${replaying} of ${total}`,
    ...Object.entries(exceptions).filter(([, { count }]) => count > 0).map(([name, { count, subjects }]) =>
      `  ${count} ${EXCEPTIONS[name as Exception]}: ${subjects.slice(0, MOST_PRINTED).join(", ")}${
        count > MOST_PRINTED ? ", …" : ""
      }`
    ),
  ];
}
