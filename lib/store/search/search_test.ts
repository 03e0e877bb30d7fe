import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { activityLabeler } from "@/lib/labelers/activity/labeler.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { Random } from "@/demo/random.ts";
import { listSubjects } from "@/lib/store/decisions/listing.ts";
import {
  eraseSubjectWords,
  markSubjectGone,
  readSubject,
  removeSubject,
  saveSubject,
} from "@/lib/store/decisions/subjects.ts";
import { MIGRATIONS } from "@/lib/store/migrations/migrations.ts";
import { openForReading, openForWriting } from "@/lib/store/open.ts";
import { Rig } from "@/tests/support/engine.ts";
import {
  activityUri,
  fullProfile,
  identityMessage,
  newOrg,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { findSearchIndexProblem } from "./indexes.ts";
import { MOST_MATCHES } from "./search.ts";

function save(db, subject, name, { status = "active", ...more } = {}) {
  const key = { labeler: subject.startsWith("did:") ? "org" : "activity", subject };
  saveSubject(db, {
    ...key,
    uri: subject,
    name,
    unlisted: false,
    verdict: { tier: "standard", score: 1, breakdown: {}, signals: [], notes: [] },
    labelUris: [],
    labeledAt: 1,
    reviewAt: null,
    imported: false,
    decisionHash: "",
    receiptId: null,
    ...more,
  }, { account: { status }, isNew: !readSubject(db, key) });
}

const setHandle = (db, did, handle) =>
  db.run(
    "INSERT INTO accounts (did, handle) VALUES (?1, ?2) ON CONFLICT (did) DO UPDATE SET handle = ?2",
    did,
    handle,
  );
const list = (db, filter, labeler = orgLabeler) =>
  listSubjects(db, labeler, { limit: 2000, offset: 0, ...filter });
const names = (db, search, labeler?) =>
  list(db, { search, isBestFirst: true }, labeler).items.map(({ name }) => name);

/** Enough rows to move those before them from the queues into the indexes. */
function fill(db, count = 300) {
  db.transaction(() => {
    for (let n = 0; n < count; n++) {
      save(db, sampleDid(n), `Filler Fund ${n}`);
      save(db, activityUri(sampleDid(n), "a"), "Filler");
      setHandle(db, sampleDid(n), `filler${n}.host.sample`);
    }
  });
}

Deno.test("search finds a subject however it is named, from the queue and from the index", () => {
  using db = openForWriting(":memory:");
  const [did, trust, planting] = [sampleDid("trust"), "Alderwick River Trust", "Planting day"];
  save(db, did, trust, { website: "alderwick.org" });
  save(db, activityUri(did, "3kplanting2"), planting);
  setHandle(db, did, "otters.pds.sample");
  save(db, sampleDid("tokyo"), "东京河川基金会");
  save(db, sampleDid("mary"), 'St Mary’s "Río" 🌱');
  save(db, sampleDid("unlisted"), trust, { unlisted: true });
  save(db, sampleDid("inactive"), trust, { status: "takendown" });
  setHandle(db, sampleDid("unlisted"), "unlisted.pds.sample");
  const cases = [
    [
      [trust],
      "Alderwick Trust",
      "trust ALDER",
      "derwi",
      "Trust, Alderwick",
      "ri al",
      "trust otters",
      "otters",
    ],
    [
      [trust],
      "otters.pds.sample",
      "@otters.pds",
      "https://bsky.app/profile/otters.pds.sample",
      "alderwick.org",
    ],
    [[trust], "https://www.alderwick.org/about?x", did, did.slice(0, 14), did.slice(-9), `at://${did}`],
    [["东京河川基金会"], "东", "会", "河川", "基金会", "基金 东京"],
    [['St Mary’s "Río" 🌱'], "mary's", "st marys", "'mary’s'", '"rio"', "🌱"],
    [
      [],
      "京东",
      "alderwick OR mary",
      "unlisted.pds.sample",
      sampleDid("inactive"),
      "text:*",
      "\ud800",
      "\0(",
      "old.org",
    ],
  ];
  for (let pass = 0; pass < 2; pass++, fill(db)) {
    for (const [expected, ...queries] of cases) {
      for (const query of queries) assert.deepEqual(names(db, query), expected, query);
    }
    for (
      const query of [
        "@otters.pds.sample",
        "day otters",
        "3kplanting2",
        did,
        activityUri("otters.pds.sample", "3kplanting2"),
      ]
    ) {
      assert.deepEqual(names(db, query, activityLabeler), [planting], query);
    }
  }
  assert.equal(names(db, "filler 7")[0], "Filler Fund 7");
});

Deno.test("search and the index's check agree with a plain scan through random changes", () => {
  using db = openForWriting(":memory:");
  const random = new Random(15);
  const pick = (items) => random.pick(items);
  const word = (length) => Array.from({ length }, () => pick([..."abcd东京𠀀"])).join("");
  const dids = Array.from({ length: 700 }, (_, n) => sampleDid(n));
  for (let step = 0; step < 4000; step++) {
    const subject = pick(dids);
    const known = readSubject(db, { labeler: "org", subject });
    const rename = () =>
      save(db, subject, `${word(4)} ${word(3)}`, { unlisted: random.chance(0.1), labeledAt: step * 60_000 });
    pick([
      ...[rename, rename, rename],
      () => setHandle(db, subject, `${word(5).replace(/\W/gu, "")}${step}.zzz`),
      () => known && pick([() => markSubjectGone(db, known.id), () => removeSubject(db, known)])(),
    ])();
  }
  assert.equal(findSearchIndexProblem(db), undefined);
  const all = list(db, {}).items;
  for (let round = 0; round < 200; round++) {
    const words = Array.from({ length: pick([1, 2, 3]) }, () => word(pick([1, 2, 3, 4])));
    const expected = all.filter(({ name, handle }) =>
      words.every((part) => `${name} ${handle ?? ""}`.includes(part))
    );
    const { items, isWhole } = list(db, { search: words.join(" ") });
    assert.deepEqual(
      [items.map(({ id }) => id), isWhole],
      [expected.map(({ id }) => id), true],
      words.join(" "),
    );
  }
  for (let offset = 0; offset < all.length + 9; offset += 7) {
    assert.deepEqual(list(db, { offset, limit: 7 }).items, all.slice(offset, offset + 7));
  }
});

Deno.test("a search with too many matches says so, and a busy account hides no organization", () => {
  using db = openForWriting(":memory:");
  const did = sampleDid("busy");
  save(db, did, "Planting Trust");
  db.transaction(() => {
    for (let n = 0; n <= MOST_MATCHES; n++) save(db, activityUri(did, `k${n}`), `Planting ${n}`);
  });
  const { total, isWhole } = list(db, { search: "planting" }, activityLabeler);
  assert.deepEqual([total, isWhole, names(db, "planting")], [MOST_MATCHES, false, ["Planting Trust"]]);
  assert.equal(names(db, "planting 1234", activityLabeler)[0], "Planting 1234");
  const changes = () => db.value("SELECT total_changes()");
  const before = changes();
  setHandle(db, did, "busy.pds.sample");
  assert.ok(changes() - before < 10);
});

Deno.test("the check names a row whose index entry was changed, on a read-only connection", () => {
  const folder = Deno.makeTempDirSync();
  using db = openForWriting(join(folder, "assay.db"));
  db.onClose = () => Deno.removeSync(folder, { recursive: true });
  fill(db);
  using reader = openForReading(db.path);
  const changes = {
    "INSERT INTO account_search (account_search, rowid, text) VALUES ('delete', 1, 'fund')": sampleDid(0),
    "INSERT INTO handle_search (rowid, text) VALUES (2, 'other')": sampleDid(1),
    "DELETE FROM record_search_queue WHERE id = 600": activityUri(sampleDid(299), "a"),
    "INSERT INTO handle_search (handle_search, rank) VALUES ('secure-delete', 0)": "deleted records",
    "UPDATE subjects SET website = 'other.org' WHERE id = 1": "than it is found by",
    "INSERT INTO account_search_queue VALUES (9999, 'ghost')": "9999",
  };
  assert.equal(findSearchIndexProblem(reader), undefined);
  for (const [sql, named] of Object.entries(changes)) {
    db.exec(`BEGIN; ${sql}`);
    assert.ok(findSearchIndexProblem(db)?.endsWith(named), sql);
    db.exec("ROLLBACK");
  }
});

Deno.test("a deleted record's words leave the file, and so do their trigrams", async () => {
  const folder = Deno.makeTempDirSync();
  using rig = await Rig.open({}, join(folder, "assay.db"));
  rig.db.onClose = () => Deno.removeSync(folder, { recursive: true });
  const [first, second] = [sampleDid("first"), sampleDid("second")];
  // Each trigram starts with another byte than the one before it in the index, which therefore spells it out.
  const words = ["жמ河", "ψกอ"];
  for (const [at, did] of [first, second].entries()) {
    await rig.send(newOrg(did), profile(did, { ...fullProfile, displayName: `River ${words[at]} Trust` }));
  }
  // So many that they are removed in bulk.
  rig.db.transaction(() => {
    for (let n = 0; n < 200; n++) save(rig.db, activityUri(second, `k${n}`), words[1]);
  });
  fill(rig.db);
  const held = () => {
    const files = ["", "-wal"].map((end) => Buffer.from(Deno.readFileSync(rig.db.path + end)));
    return words.map((word) => files.some((bytes) => bytes.includes(word.slice(1))));
  };
  const inIndex = (word) =>
    rig.db.get("SELECT 1 FROM account_search_data WHERE instr(block, ?)", Buffer.from(word.slice(1)));
  assert.ok(words.every(inIndex));
  await rig.send(profile(first, null));
  await rig.advance(10_000);
  assert.deepEqual(held(), [false, true]);
  await rig.send(identityMessage(second, "deleted"));
  await rig.advance(10_000);
  assert.deepEqual(held(), [false, false]);
  eraseSubjectWords(rig.db, readSubject(rig.db, { labeler: "org", subject: sampleDid(3) }));
  assert.equal(findSearchIndexProblem(rig.db), undefined);
});

Deno.test("a format 1 database is indexed when it is upgraded", () => {
  const folder = Deno.makeTempDirSync();
  {
    using old = openForWriting(join(folder, "assay.db"), MIGRATIONS.slice(0, 1));
    old.run(
      `INSERT INTO subjects VALUES (1, 'org', ?1, ?1, ?1, 'Río Trust', 'old', 0, 0, 'standard', 1, '{}', '[]', '[]', '[]', 1, NULL, NULL, NULL, 'judged', 1, 0)`,
      sampleDid(1),
    );
    old.run(
      `INSERT INTO records VALUES (?, 'app.certified.actor.profile', 'self', '', NULL, '{"website":"https://www.agua.org/"}', NULL)`,
      sampleDid(1),
    );
  }
  using db = openForWriting(join(folder, "assay.db"));
  db.onClose = () => Deno.removeSync(folder, { recursive: true });
  assert.deepEqual([names(db, "trust rio agua.org"), findSearchIndexProblem(db)], [["Río Trust"], undefined]);
});
