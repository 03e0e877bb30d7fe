import assert from "node:assert/strict";
import { listenToProgress, withProgress } from "@/lib/base/progress.ts";
import { RecordSet } from "@/lib/labelers/offline/record_set.ts";
import { loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { importDatabases } from "@/lib/operations/import/import.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { writeLegacyLabels } from "@/tests/support/legacy.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { LABELER_DID, newOrg, sampleDid, SIGNING_KEY } from "@/tests/support/records.ts";
import { progressLines } from "./progress.ts";

Deno.test("quick work is silent, and long work has a line a second and one at its end", () => {
  const lines = [];
  let now = 0;
  listenToProgress(progressLines((line) => lines.push(line), () => now));
  for (const _item of withProgress("Quick", [1, 2, 3])) now += 1;
  for (const _item of withProgress("Long", [1, 2, 3, 4, 5])) now += 600;
  listenToProgress(undefined);
  assert.deepEqual(lines, ["Long: 2 of 5 (40%)", "Long: 4 of 5 (80%)", "Long: 5 of 5 (100%)"]);
});

Deno.test("a backup reports its progress, and writes in between neither enter it nor start it over", async () => {
  using folder = tempFolder();
  using writer = new Database(folder.file("a.db"));
  writer.exec(
    "PRAGMA page_size = 512; PRAGMA journal_mode = WAL; CREATE TABLE t AS SELECT zeroblob(5000000) x",
  );
  using reader = new Database(writer.path, { readOnly: true });
  const steps = [];
  listenToProgress((_step, done) => steps.push(done) < 9 && writer.run("INSERT INTO t VALUES (1)"));
  using copy = new Database(await backUp(reader).finally(() => listenToProgress(undefined)));
  assert.deepEqual([steps.slice(0, 2), steps.length, copy.value("SELECT count(*) FROM t")], [
    [4096, 8192],
    3,
    1,
  ]);
});

Deno.test("scoring, importing, judging and restoring each report to their end", async () => {
  using folder = tempFolder();
  const config = loadConfig({ DID: LABELER_DID, SIGNING_KEY, DB_PATH: folder.file("assay.db") });
  await writeLegacyLabels(folder.file("labels.db"), [[1, sampleDid(1), "standard"]]);
  const ended = new Set();
  listenToProgress((step, done, total) => done === total && ended.add(step));
  try {
    const records = new RecordSet();
    for (const event of newOrg(sampleDid(1))) records.add({ id: 1, ...event });
    records.score(config, 0);
    using db = openForWriting(config.DB_PATH);
    await importDatabases(db, config, { labels: folder.file("labels.db") });
    await restoreBackup(await backUp(db), { ...config, DB_PATH: folder.file("restored.db") });
  } finally {
    listenToProgress(undefined);
  }
  assert.deepEqual([...ended], [
    "Scoring organizations",
    "Importing labels",
    "Importing verdicts",
    "Judging subjects",
    "Checking receipts",
  ]);
});
