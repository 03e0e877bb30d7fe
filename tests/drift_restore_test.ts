import assert from "node:assert/strict";
import { HOUR } from "@/lib/base/clock.ts";
import { identityStatus } from "@/lib/drift/store/identities.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { Rig } from "./support/engine.ts";
import { DETECTING, says } from "./support/posts.ts";
import { tempFolder } from "./support/process.ts";
import { identityMessage, sampleDid } from "./support/records.ts";

const CLAIM = "Inspectors found diesel leaking from the Corvale waterworks into the canal";

for (const LABELERS of ["drift", "org"]) {
  Deno.test(`a restore brings back no post or words of an account that has gone since (${LABELERS})`, async () => {
    using folder = tempFolder();
    const [DB_PATH, backup] = [folder.file("assay.db"), folder.file("backup.db")];
    using rig = await Rig.open({ ...DETECTING, DB_PATH }, DB_PATH);
    const [deleted, hidden, silent] = [1, 2, 9].map(sampleDid);
    const authorsOf = (table) =>
      rig.db.column(`SELECT did FROM drift_authors WHERE id IN (SELECT author_id FROM ${table}) ORDER BY id`);
    const quoted = () => authorsOf("drift_posts WHERE id IN (SELECT post_id FROM drift_wordings)");
    await rig.ingest([1, 3, 4, 5, 2].map((author) => says(author, CLAIM)));
    await rig.ingest(
      [6, 7, 2].map((author) => says(author, "Mayor Lind spent 4 million on a stadium roof")),
      identityMessage(silent, "active", "ann.test"),
    );
    assert.ok(quoted().includes(hidden));
    await backUp(rig.db, backup);
    rig.now += HOUR;
    await rig.ingest(
      [deleted, silent].map((did) => identityMessage(did, "deleted")),
      identityMessage(hidden, "takendown"),
    );
    rig.db.close();
    await restoreBackup(backup, rig.config, { clock: rig.engine.context.clock });
    rig.db = openForWriting(DB_PATH);
    await rig.restart({ LABELERS, DB_PATH });

    assert.deepEqual(authorsOf("drift_posts"), [3, 4, 5, 2, 6, 7].map(sampleDid));
    assert.ok(!quoted().includes(hidden));
    const statuses = [deleted, hidden, silent].map((did) => identityStatus(rig.db, did));
    assert.deepEqual(statuses, ["deleted", "takendown", "deleted"]);
  });
}
