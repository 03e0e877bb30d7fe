/** What must hold once things have settled. What is public is asked of the functions that the routes call. */
import assert from "node:assert/strict";
import { hashOf } from "@/lib/base/hash.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { audit } from "@/lib/operations/audit/audit.ts";
import { verifyBundle } from "@/lib/operations/audit/verify.ts";
import { listSubjects, readStats } from "@/lib/store/decisions/listing.ts";
import { readWithheld } from "@/lib/store/decisions/withheld.ts";
import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { bundleJson } from "@/lib/store/ledger/read.ts";
import { readSubjectView } from "@/lib/web/api/subject_view.ts";
import { readVisibleReceipt } from "@/lib/web/api/visibility.ts";
import { WORDS } from "./content.ts";
import { isUnlisted, mainSlotOf, NONE } from "./model.ts";

function unlessNotFound(read) {
  try {
    return read();
  } catch (error) {
    if (error.status !== 404) throw error;
  }
}

export const pageOf = ({ installation }, { id }) =>
  unlessNotFound(() => readSubjectView(installation, id, false));

const receiptOf = ({ installation: { db } }, id, subject?) =>
  unlessNotFound(() => readVisibleReceipt(db, `${id}`, { isAdmin: false, subject }));

const isShowable = (subject) => subject.account.status === "active" && mainSlotOf(subject) !== undefined;

export async function checkSettled(world) {
  for (const subject of world.subjects) await checkSubject(world, subject);
  checkPrivacy(world);
  assert.equal(world.installation.engine.context.tally.failed, 0, "a subject could not be judged");
}

export async function checkAudit({ installation: { db, engine } }) {
  assert.equal((await audit(db, { didKey: engine.signer.didKey })).problem, null);
}

async function checkSubject(world, subject) {
  const { model, subscriber, installation, seen } = world;
  const { id, account, labeler } = subject;
  if (account.status === "deleted") {
    return assert.deepEqual(subscriber.knownLabelsOf(subject), [], `${id} is deleted, and has a label`);
  }
  if (account.status !== "active" || !model.isOn(subject)) return;

  const tier = model.tierOf(subject);
  const held = readWithheld(installation.db, { labeler, subject: id });
  if (held) {
    seen(`held: ${held.state === "rejected" ? "rejected" : held.reason}`);
    assert.equal(held.tier, tier, `${id} is held with another tier than the model's`);
    return assert.ok(
      mayBeHeld(world, subject, held),
      `${id} is ${held.state} (${held.reason}) without cause`,
    );
  }
  assert.deepEqual(subscriber.knownLabelsOf(subject), model.labelsOf(subject), `the labels of ${id}`);
  if (tier === NONE) return;
  seen(model.pinOf(subject) ? "pinned" : "labelled");
  if (!model.pinOf(subject)) model.word.rejections.delete(id);
  await checkReceipt(world, subject, tier);
}

function mayBeHeld({ model, past, hasCrowd }, subject, { state, reason, tier }) {
  if (tier !== NONE && model.pinOf(subject)) return false;
  if (state === "rejected") return model.rejectionOf(subject, tier) !== undefined;
  if (reason === "emit-mode") return state === model.settings.LABELER_EMIT_MODE;
  return state === "quarantine" && (reason === "mass-change" ? hasCrowd : past.hasHadBudget);
}

/** Every standing label has a public receipt that replays under the running rules, from the current records. */
async function checkReceipt(world, subject, tier) {
  const { db, config } = world.installation;
  const { id, account, labeler } = subject;
  const page = pageOf(world, subject);
  assert.equal(page?.current.tier, tier, `the page of ${id}`);
  const row = receiptOf(world, page.current.receiptId, id);
  assert.ok(row, `${id} has no public receipt`);
  const bundle = JSON.parse(bundleJson(db, row));
  assert.equal((await verifyBundle(bundle, undefined)).replay, "replayed", `the receipt of ${id}`);
  assert.equal(bundle.receipt.tier, tier, `the tier in the receipt of ${id}`);
  assert.equal(bundle.receipt.configHash, hashOf(CATALOG.rulesOf(config)), `the rules of ${id}`);
  const slots = [mainSlotOf(subject), ...labeler === "org" ? ["profile"] : []];
  assert.deepEqual(
    bundle.inputs.records.map(({ cid }) => cid),
    slots.flatMap((slot) => account.records[slot]?.cid ?? []),
    `the records in the receipt of ${id}`,
  );
  const isVerified = world.network.dns.get(account.handle) === account.did;
  assert.equal(page.handle, isVerified ? account.handle : null, `the handle of ${id}`);
}

function checkPrivacy(world) {
  const { installation, subscriber, clock } = world;
  const { db } = installation;
  const shown = [];
  for (const name of ["org", "activity"]) {
    const labeler = CATALOG.named(name);
    const subjects = world.subjects.filter((subject) => subject.labeler === name);
    const pages = new Map(subjects.map((subject) => [subject, pageOf(world, subject)]));
    for (const [subject, page] of pages) {
      assert.ok(!page || isShowable(subject), `${subject.id} is hidden or gone, and has a page`);
      if (!page || !world.model.isOn(subject) || subscriber.tiersOf(subject).length === 0) continue;
      assert.deepEqual([page.current.tier], subscriber.tiersOf(subject), `${subject.id} shows another tier`);
    }
    const listable = subjects.filter((subject) => isShowable(subject) && !isUnlisted(subject));
    const listed = listable.filter((subject) => pages.get(subject)).map(({ id }) => id).sort();
    const { items, total } = listSubjects(db, labeler, { limit: 100, offset: 0 });
    assert.deepEqual(items.map(({ subject }) => subject).sort(), listed, `the list of ${name}`);
    const stats = readStats(db, labeler, clock.wall());
    const inTiers = Object.values(stats.byTier).reduce((sum, count) => sum + count);
    assert.deepEqual([total, inTiers], [listed.length, listed.length], `the counts of ${name}`);
    assert.ok(stats.total <= listable.length, `the total of ${name} counts something hidden`);
    for (const { id, account } of subjects.slice(0, 6).filter(({ id }) => !listed.includes(id))) {
      for (const search of [account.did, account.handle]) {
        const found = listSubjects(db, labeler, { search, limit: 100, offset: 0 }).items;
        assert.ok(found.every(({ subject }) => subject !== id), `${id} is found by a search`);
      }
    }
    shown.push(JSON.stringify([items, ...pages.values()]));
  }
  for (let id = ledgerHead(db)?.id ?? 0; id > 0; id--) {
    const row = receiptOf(world, id);
    if (!row) continue;
    const subject = world.subjectAt(row.subject);
    assert.ok(isShowable(subject) && !isUnlisted(subject), `walking the receipts finds ${subject.id}`);
    assert.equal(JSON.parse(row.body).status, "published", `a withheld receipt of ${subject.id} is public`);
    if (world.erased.size > 0) shown.push(bundleJson(db, row));
  }
  if (world.erased.size === 0) return;
  world.seen("words erased");
  for (const [where, text] of [["public", shown.join()], ["in the file", installation.bytes()]]) {
    const left = (text.match(WORDS) ?? []).find((word) => world.erased.has(word.toLowerCase()));
    assert.equal(left, undefined, `a deleted word is ${where}: ${world.erased.get(left?.toLowerCase())}`);
  }
}
