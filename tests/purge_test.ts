import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { openForWriting } from "@/lib/store/open.ts";
import { PdsDouble } from "./support/pds.ts";
import {
  activity,
  fullActivity,
  fullOrganization,
  identityMessage,
  newOrg,
  sampleDid,
} from "./support/records.ts";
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

Deno.test("a fetched description follows its author's status, though no event tells of it", async () => {
  const [citing, author] = [sampleDid(1), sampleDid(2)];
  await using pds = new PdsDouble();
  pds.intercept = (method) =>
    method === "getRecord" &&
    (pds.statuses.has(author)
      ? Response.json({ error: "RepoTakendown" }, { status: 400 })
      : Response.json({ value: { text: "Quagga counts along the river, made each spring." } }));
  await using world = new World({
    LABELERS: "activity",
    ALLOW_PRIVATE_NETWORK: "true",
    URL_CHECK_OK_TTL_MS: "300",
    URL_CHECK_RETRY_BASE_MS: "100",
  });
  world.pdsOf = () => pds.url;
  await world.start();
  const description = { uri: `at://${author}/pub.leaflet.document/a`, cid: fullOrganization.location.cid };
  await world.send(pds.write(activity(citing, "a", { ...fullActivity, description })));
  const isPublic = async () =>
    (await Promise.all([1, 2, 3, 4].map((id) => world.text(`/api/receipts/${id}`)))).join().includes(
      "Quagga",
    );
  await until(isPublic, "the text to be read");
  pds.statuses.set(author, "takendown");
  await until(async () => !await isPublic(), "the text to be hidden");
  pds.statuses.delete(author);
  await until(isPublic, "the text to return");
});
