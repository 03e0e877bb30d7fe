import assert from "node:assert/strict";
import { RepoReader } from "./repo.ts";

const ADDRESS = { did: "did:plc:aaaaaaaaaaaaaaaaaaaaaaaa", collection: "pub.leaflet.document", rkey: "a" };

Deno.test("a record is gone with its account, but not with an outage or a PDS that lost its data", async () => {
  const isGone = async ({ status = 400, isDeleted = false, identity = { url: "https://pds.sample" } }) => {
    const reader = new RepoReader({
      identityOf: (did) => Promise.resolve({ did, ...identity }),
      isDeletedAtRelay: () => Promise.resolve(isDeleted),
      guardedFetch: (url) =>
        Promise.resolve(
          Response.json({ error: url.includes("getRepoStatus") ? "RepoNotFound" : "InvalidRequest" }, {
            status,
          }),
        ),
    });
    return (await reader.readRecord(ADDRESS)).value === null;
  };
  const cases = [
    { isDeleted: true },
    { identity: { error: "gone", isTombstoned: true } },
    { isDeleted: false },
    { isDeleted: true, status: 503 },
    { identity: { error: "down" } },
  ];
  assert.deepEqual(await Promise.all(cases.map(isGone)), [true, true, false, false, false]);
});
