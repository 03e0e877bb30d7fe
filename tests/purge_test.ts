import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { openForWriting } from "@/lib/store/open.ts";
import { identityMessage, newOrg, sampleDid } from "./support/records.ts";
import { countSecrets, plantStrayCopies } from "./support/stray_copies.ts";
import { until } from "./support/wait.ts";
import { World } from "./support/world.ts";

Deno.test("the service wipes a deleted account's stray copies, and keeps its hold on the file", async () => {
  const [gone, kept] = [sampleDid(1), sampleDid(2)];
  await using world = new World();
  const path = world.env.DB_PATH;
  {
    using db = openForWriting(path);
    plantStrayCopies(db, { secretOf: gone, keptOf: kept });
  }
  await world.start();
  await world.send(newOrg(gone), newOrg(kept));
  await world.send(identityMessage(gone, "deleted"));
  await until(() => countSecrets(path) === 0, "the words to leave");

  openForWriting(path).close();
  assert.ok(
    existsSync(`${path}-wal`),
    "a connection that thought itself the last would have removed the log",
  );
  await world.send(newOrg(sampleDid(3)));
  assert.equal(JSON.parse((await world.cli(["audit", "--json"])).stdout).ok, true);
});
