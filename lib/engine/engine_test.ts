import assert from "node:assert/strict";
import * as fc from "fast-check";
import { DAY, isoTime } from "@/lib/base/clock.ts";
import { hashOf } from "@/lib/base/hash.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import { bundleOf, readReceiptRow } from "@/lib/store/ledger/read.ts";
import { repoWith, Rig } from "@/tests/support/engine.ts";
import { activeLabels, assertSigned, brief } from "@/tests/support/labels.ts";
import { tempFolder } from "@/tests/support/process.ts";
import {
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  ORGANIZATION,
  organization,
  profile,
  PROFILES,
  sampleDid,
} from "@/tests/support/records.ts";

const did = sampleDid(1);
const listed = (rig) => listSubjects(rig.db, orgLabeler, { limit: 100, offset: 0 }).items;

Deno.test("Engine gives the same labels for any order and repetition of the same events", async () => {
  const [a, b, c, d, e] = [1, 2, 3, 4, 5].map(sampleDid);
  const events = [
    ...newOrg(a, "likely-test"),
    profile(a, PROFILES["standard"]),
    profile(a, PROFILES["high-quality"]),
    identityMessage(a, "deactivated"),
    identityMessage(a, "active"),
    ...newOrg(b),
    organization(b, null),
    ...newOrg(c),
    profile(c, null),
    organization(c, null),
    organization(c, fullOrganization),
    ...newOrg(d),
    identityMessage(d, "takendown"),
    identityMessage(d, "deleted"),
    ...newOrg(e, "likely-test"),
    profile(e, fullProfile, { rkey: "other" }),
  ];
  const deliveries = fc.array(fc.constantFrom(...events), { maxLength: 20 })
    .chain((repeats) =>
      fc.shuffledSubarray([...events, ...repeats], { minLength: events.length + repeats.length })
    );
  await fc.assert(
    fc.asyncProperty(deliveries, fc.array(fc.boolean(), { minLength: 45 }), async (delivered, judgeNow) => {
      using rig = await Rig.open();
      for (const event of delivered) await (judgeNow.pop() ? rig.send(event) : rig.ingest(event));
      await rig.send();
      assert.deepEqual(activeLabels(rig.history()), {
        [a]: "high-quality",
        [c]: "standard",
        [e]: "likely-test",
      });
    }),
    { seed: 20260601, numRuns: 60 },
  );
});

Deno.test("Engine raises cts while the clock stands still or steps back", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  await rig.send(profile(did, PROFILES["standard"]));
  rig.now -= DAY;
  await rig.send(organization(did, null));
  await rig.send(organization(did, fullOrganization));
  assert.deepEqual(brief(rig.history()), [
    "high-quality",
    "-high-quality",
    "standard",
    "-standard",
    "standard",
  ]);
  assert.deepEqual(rig.history().map(({ cts }) => cts.slice(-4)), ["000Z", "001Z", "002Z", "003Z", "004Z"]);
  await assertSigned(rig.history());
});

Deno.test("Engine gives a new organization one label when its parts arrive apart", async () => {
  using rig = await Rig.open();
  rig.pdsOf = () => "https://certified.one";
  await rig.ingest(organization(did, fullOrganization));
  await rig.advance(200);
  await rig.ingest(profile(did, fullProfile));
  await rig.advance(2000);
  assert.deepEqual(rig.history(), []);
  await rig.send();
  assert.deepEqual(rig.receipts().map(({ verdict }) => verdict.score), [110]);
});

Deno.test("Engine labels without the PDS once the wait is over, and corrects the label later", async () => {
  using rig = await Rig.open({ TEST_PDS_HOSTS: "*.sample" });
  await rig.ingest(newOrg(did));
  await rig.advance(2999);
  assert.deepEqual(rig.history(), []);
  await rig.advance(1);
  await rig.send();
  assert.deepEqual(brief(rig.history()), ["high-quality", "-high-quality", "likely-test"]);
  assert.deepEqual(rig.receipts().map(({ cause }) => cause), ["backfill", "pds"]);
});

Deno.test("Engine keeps waiting for a look-up that only queues behind answered ones", async () => {
  using rig = await Rig.open();
  await rig.ingest(newOrg(did), newOrg(sampleDid(2)));
  await rig.advance(2500);
  await rig.engine.storePdsResults([{ did: sampleDid(2), url: "https://pds.sample" }]);
  await rig.advance(2500);
  assert.deepEqual(Object.keys(activeLabels(rig.history())), [sampleDid(2)]);
  await rig.advance(500);
  assert.equal(rig.history().length, 2);
});

Deno.test("Engine judges a subject that never stops changing", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  for (let edit = 0; edit < 6; edit++) {
    await rig.ingest(profile(did, { ...PROFILES["standard"], pronouns: `${edit}` }));
    await rig.advance(200);
  }
  assert.deepEqual(activeLabels(rig.history()), { [did]: "standard" });
});

Deno.test("Engine keeps the known PDS when a later look-up fails", async () => {
  using rig = await Rig.open({ TRUSTED_PDS_HOSTS: "pds.sample" });
  await rig.send(newOrg(did));
  await rig.engine.storePdsResults([{ did, error: "down" }]);
  await rig.send(profile(did, { ...fullProfile, displayName: "Alderwick Trust" }));
  assert.equal(listed(rig)[0].verdict.breakdown.trustedPds, 10);
  assert.equal(listed(rig)[0].name, "Alderwick Trust");
  assert.equal(rig.history().length, 1);
});

Deno.test("Engine awards the founding points on their day, with no event", async () => {
  using rig = await Rig.open();
  const founded = rig.now + DAY;
  const { avatar: _avatar, banner: _banner, description: _description, ...modest } = fullProfile;
  await rig.send(
    profile(did, modest),
    organization(did, { ...fullOrganization, foundedDate: isoTime(founded) }),
  );
  const scores = [];
  for (rig.now of [founded - 1, founded, founded + 365 * DAY - 1, founded + 365 * DAY]) {
    await rig.send();
    scores.push(listed(rig)[0].verdict.score);
  }
  assert.deepEqual(scores, [60, 65, 65, 70]);
  assert.deepEqual(brief(rig.history()), ["standard", "-standard", "high-quality"]);
  assert.deepEqual(rig.receipts().map(({ cause }) => cause), ["record", "time", "time"]);
});

Deno.test("Engine writes nothing on a restart, unless the rules changed", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  const before = rig.changes();
  await rig.restart();
  await rig.advance(5000);
  assert.equal(rig.changes(), before);

  await rig.restart({ ORG_LABEL_SUBJECT: "both" });
  await rig.send();
  const uri = `at://${did}/${ORGANIZATION}/self`;
  assert.deepEqual(activeLabels(rig.history()), { [did]: "high-quality", [uri]: "high-quality" });
  await rig.restart({ ORG_LABEL_SUBJECT: "record" });
  await rig.send();
  assert.deepEqual(activeLabels(rig.history()), { [uri]: "high-quality" });
  await rig.send(organization(did, null));
  assert.deepEqual(activeLabels(rig.history()), {});
});

Deno.test("Engine chains receipts that replay to their verdicts", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  await rig.send(profile(did, PROFILES["likely-test"]));
  const [first, second] = rig.receipts();
  assert.deepEqual([first.previous, second.previous], [null, hashOf(first)]);
  assert.deepEqual(second.labels.map(({ seq }) => seq), [2, 3]);
  assert.deepEqual(second.verdict.signals, [{ code: "placeholder-text", field: "displayName" }]);
  const facts = bundleOf(rig.db, readReceiptRow(rig.db, 2)).inputs;
  assert.equal(hashOf(facts), second.inputsHash);
  assert.equal(hashOf(loadRules({})), second.configHash);
  assert.equal(
    orgLabeler.judge(facts, loadRules({}), Date.parse(second.decidedAt)).verdict.tier,
    "likely-test",
  );
});

Deno.test("Engine commits a receipt and its labels together or not at all, and carries on with the rest", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  rig.db.exec(`CREATE TRIGGER fail BEFORE INSERT ON receipt_inputs
               WHEN (SELECT subject FROM receipts WHERE id = new.receipt_id) = '${did}'
               BEGIN SELECT raise(ABORT, 'planted'); END`);
  await rig.send(profile(did, PROFILES["standard"]), newOrg(sampleDid(2)));
  assert.deepEqual(activeLabels(rig.history()), { [did]: "high-quality", [sampleDid(2)]: "high-quality" });
  assert.equal(rig.receipts().length, 2);
  rig.db.exec("DROP TRIGGER fail");
  await rig.advance(60_000);
  assert.equal(activeLabels(rig.history())[did], "standard");
});

Deno.test("Engine erases a deleted account from the file and leaves the chain whole", async () => {
  using folder = tempFolder();
  const marked = [
    identityMessage(did, "active", "quagga.test"),
    profile(did, { ...fullProfile, displayName: "Quagga (Dev)" }),
    organization(did, fullOrganization),
    { type: "record", record: { did, note: "Quagga" } },
  ];
  {
    using rig = await Rig.open({}, folder.file("assay.db"));
    await rig.send(marked);
    await rig.ingest(identityMessage(did, "deleted"));
    await rig.engine.storePdsResults([{ did, url: "https://quagga.sample" }]);
    await rig.send(marked.slice(1), identityMessage(did, "deactivated", "quagga.test"));
    assert.deepEqual(brief(rig.history()), ["likely-test", "-likely-test"]);
    const [, second] = rig.receipts();
    assert.deepEqual([second.cause, second.verdict, (await audit(rig.db)).problem], [
      "account-deleted",
      null,
      null,
    ]);
  }
  assert.doesNotMatch(
    new TextDecoder("latin1").decode(Deno.readFileSync(folder.file("assay.db"))),
    /quagga/i,
  );
});

Deno.test("Engine labels a deleted account again only on its PDS's word", async () => {
  using rig = await Rig.open();
  const original = newOrg(did);
  await rig.send(original);
  await rig.send(identityMessage(did, "deleted"));
  await rig.send(identityMessage(did, "active"), original);
  assert.deepEqual(activeLabels(rig.history()), {});
  await rig.send(newOrg(did));
  assert.deepEqual(activeLabels(rig.history()), {});
  rig.repoOf = () => repoWith(original);
  await rig.send(identityMessage(did, "active"));
  assert.deepEqual(activeLabels(rig.history()), { [did]: "high-quality" });
});

Deno.test("listSubjects serves a row whose JSON is damaged", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(did));
  rig.db.run("UPDATE subjects SET breakdown = '{', signals = '7'");
  assert.deepEqual(listed(rig).map(({ verdict }) => [verdict.breakdown, verdict.signals]), [[{}, []]]);
});

Deno.test("a PDS look-up that is answered within the settle window does not prolong it", async () => {
  using rig = await Rig.open();
  await rig.ingest(newOrg(sampleDid(1)));
  await rig.advance(200);
  await rig.answerLookups();
  await rig.advance(49);
  assert.equal(rig.history().length, 0);
  await rig.advance(1);
  assert.equal(rig.history().length, 1);
});
