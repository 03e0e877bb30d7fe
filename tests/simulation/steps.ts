/** Each kind of step: how often it is drawn, its arguments, and what it does. The first choice is the plainest. */
import * as fc from "fast-check";
import { DAY, HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { EXTRAS, SLOTS } from "./content.ts";
import { FIRST_SETTINGS, NONE } from "./model.ts";
import { HOSTS } from "./network.ts";
import { CAST } from "./world.ts";

const oneOf = fc.constantFrom;
const who = oneOf(0, 0, 0, 1, CAST - 1);
const index = fc.nat(5);
const fate = oneOf("prompt", "prompt", "prompt", "late", "late", "twice", "twice", "lost");
const slot = oneOf("profile", "profile", "organization", "activity", ...Object.keys(SLOTS));
/** One of an account's three subjects. */
const which = oneOf(0, 0, 0, 1);

const SETTINGS = [
  ["LABELER_EMIT_MODE", "emit", "quarantine", "quarantine", "quarantine", "detect-only"],
  ["LABELERS", "org,activity", "org", "activity"],
  ["ORG_LABEL_SUBJECT", "did", "record", "both"],
  ["TEST_PDS_HOSTS", "", ...HOSTS],
  ["ORG_HIGH_QUALITY_SCORE", "70", "10"],
  ["LABELER_RULE_BUDGETS", "", "likely-test:1,standard:1"],
  ["SIGNING_KEY", FIRST_SETTINGS.SIGNING_KEY, "09".repeat(32)],
].flatMap(([name, ...values]) => values.map((value) => ({ [name]: value })));

const pick = (list, at) => list[at % list.length];
const subjectsOf = (world, account) => world.subjects.filter((subject) => subject.account === account);

/** A step that only an active account can take. */
const byActive = (run) => (world, step) => {
  const account = world.network.accounts[step.who];
  return account.status === "active" ? run(world, account, step) : undefined;
};

function write(world, account, { slot, kind, extra, fate }) {
  world.network.write(account, slot, kind, extra);
  for (const { id } of subjectsOf(world, account).filter(({ slots }) => !kind && slots.includes(slot))) {
    world.past[fate === "lost" || fate === "untold" ? "gaps" : "deletedOpenly"].add(id);
  }
  return world.source.record(account, slot, { isGarbled: fate === "garbled" });
}

/** A drawn sequence has a number here, and a written one a name. */
const kindAt = (slot, kind) => typeof kind === "string" ? kind : pick(Object.keys(SLOTS[slot].kinds), kind);

async function review(world, { type, at }) {
  const { installation, model, subscriber } = world;
  const queue = listWithheld(installation.db, { state: "quarantine" }, -1);
  const entries = at === "all" || queue.length === 0 ? queue : [pick(queue, at)];
  if (entries.length === 0) return;
  for (const { subject, tier, reason } of entries) {
    if (type === "release") model.word.released.add(`${subject} ${tier}`);
    else model.reject(world.subjectAt(subject), tier, world);
    if (reason === "mass-change") subscriber.wave.clear();
  }
  await installation.command({ type, ids: entries.map(({ id }) => id) });
  world.observe();
}

async function configure(world, change) {
  Object.assign(world.model.settings, change);
  world.past.hasHadBudget ||= !!change.LABELER_RULE_BUDGETS;
  for (const subject of world.subjects) world.model.weakenRejections(subject);
  await world.restart();
}

async function backUp(world) {
  const { model, subscriber, subjects } = world;
  await world.installation.backUp();
  subscriber.sinceBackup.clear();
  world.backup = {
    word: structuredClone(model.word),
    erased: new Set(world.erased.keys()),
    forgotten: new Set(subscriber.forgotten),
    standing: subjects.map((subject) => [subject, subscriber.tiersOf(subject)[0] ?? NONE]),
  };
}

async function restore(world, { isLost }) {
  const { model, past, backup, subscriber } = world;
  if (isLost) {
    model.word = structuredClone(backup.word);
    // What the lost database had erased comes back, and goes again only if it can be found to be deleted.
    for (const word of world.erased.keys()) if (!backup.erased.has(word)) world.erased.delete(word);
    // It may have seen other tiers, of which the source still has events.
    for (const tiers of model.word.rejections.values()) {
      for (const tier of tiers.keys()) tiers.set(tier, "may have ended");
    }
    world.hidden.clear();
  }
  model.word.released = model.word.released.union(backup.word.released);
  for (const [subject, tier] of backup.standing) {
    // The backup's tier may be stated afresh. If it has been rejected since, the subject is left with none.
    past.restated.add(`${subject.id} ${tier}`);
    if (model.rejectionOf(subject, tier)) past.restated.add(`${subject.id} ${NONE}`);
  }
  subscriber.noteRestore({ isLost });
  world.isUpToDate = false;
  await world.restart(() => world.installation.restore({ isLost }));
}

export const STEPS = {
  work: [6, {}, (world) => world.work()],
  settle: [3, {}, (world) => world.settle()],
  wait: [2, { time: oneOf(SECOND, MINUTE, 2 * HOUR, DAY, 8 * DAY) }, (world, { time }) => world.pass(time)],
  judge: [3, {}, (world) => (world.pass(4 * SECOND), world.installation.judge())],
  ask: [4, { isSlow: fc.boolean() }, (world, step) => world.installation.ask(step)],
  answer: [
    4,
    { at: index, records: oneOf(Infinity, Infinity, 1, 2) },
    ({ installation }, { at, records }) => {
      const key = pick([...installation.underWay.keys()], at);
      return key && installation.answer(key, records);
    },
  ],
  deliver: [4, { at: index, isRepeated: fc.boolean() }, (world, { at, isRepeated }) => {
    const { backlog } = world;
    const place = at % backlog.length;
    return world.deliver(isRepeated ? backlog.slice(place, place + 1) : backlog.splice(place, 1));
  }],

  edit: [
    14,
    {
      who,
      slot,
      kind: index,
      extra: oneOf(...Array(10).fill("none"), ...Object.keys(EXTRAS)),
      fate: fc.oneof({ weight: 10, arbitrary: fate }, fc.constant("garbled")),
    },
    byActive((world, account, step) =>
      world.announce(write(world, account, { ...step, kind: kindAt(step.slot, step.kind) }), step.fate)
    ),
  ],
  remove: [
    6,
    { who, slot, fate },
    byActive((world, account, step) =>
      account.records[step.slot] && world.announce(write(world, account, step), step.fate)
    ),
  ],
  /** The repository is replaced, with one record changed or gone, and only a resync tells of it. */
  resync: [
    1,
    { who, slot, kind: fc.option(index), fate },
    byActive((world, account, { slot, kind, fate }) => {
      // Tap leaves out deletions. Jetstream tells of the whole network, so only a known account can be listed.
      world.isUntold ||= world.source.env.TAP_URL ? kind === null : account === world.newcomer;
      write(world, account, { slot, kind: kind === null ? undefined : kindAt(slot, kind), fate: "untold" });
      return world.announce(world.source.resynced(account), fate);
    }),
  ],
  status: [
    7,
    {
      who,
      status: oneOf(
        "active",
        "active",
        "active",
        "deactivated",
        "takendown",
        "deleted",
        "deleted",
        "tombstoned",
      ),
      fate,
    },
    (world, { who, status, fate }) => {
      const account = world.network.accounts[who];
      account.isTombstoned = status === "tombstoned";
      account.status = account.isTombstoned ? "deleted" : status;
      if (account.status === "deleted") world.past.deleted.add(account.did);
      else for (const { word } of Object.values(account.records)) world.erased.delete(word);
      if (status === "active") world.hidden.delete(account);
      return world.announce(account.isTombstoned ? [] : world.source.status(account), fate);
    },
  ],
  /** A retry from long ago, which need not be true now. */
  staleStatus: [
    3,
    { who, status: oneOf("active", "active", "deactivated", "deleted") },
    (world, { who, status }) => {
      const account = world.network.accounts[who];
      if (status === "deleted") world.past.deleted.add(account.did);
      return world.announce(world.source.stale(account, status), "prompt");
    },
  ],
  /** The PDS that it leaves reports it deactivated. */
  move: [
    2,
    { who, fate },
    byActive(async (world, account, { fate }) => {
      account.host = HOSTS.find((host) => host !== account.host);
      await world.announce(world.source.moved(account), fate);
      if (fate === "twice") world.backlog.push(...world.source.stale(account, "deactivated"));
    }),
  ],
  /** To a new handle, or to another account's, which DNS may or may not give it. */
  rename: [
    1,
    { who, takes: fc.option(who), resolves: fc.boolean(), fate },
    byActive((world, account, { takes, resolves, fate }) => {
      world.isUntold ||= takes !== null;
      world.network.rename(account, world.network.accounts[takes]?.handle, { resolves });
      return world.announce(world.source.renamed(account), fate);
    }),
  ],
  wipeTap: [
    1,
    { fate },
    (world, { fate }) =>
      world.announce(world.network.accounts.flatMap((account) => world.source.found(account)), fate),
  ],
  outage: [3, {
    trouble: oneOf(
      ...[...HOSTS, "directory.sample", "relay.sample"].map((host) => [host, "down"]),
      [HOSTS[0], "down"],
      [HOSTS[0], "amnesia"],
    ),
  }, ({ network }, { trouble }) => void network.trouble.set(...trouble)],
  recover: [1, {}, ({ network }) => network.trouble.clear()],

  pin: [
    3,
    { who, which, tier: oneOf("standard", "high-quality", "likely-test"), hours: oneOf(Infinity, 1, 48) },
    async (world, { who, which, tier, hours }) => {
      const { id: subject } = subjectsOf(world, world.network.accounts[who])[which];
      const expires = hours === Infinity ? undefined : `${hours}h`;
      const answer = await world.installation.command({
        type: "pin",
        subject,
        tier,
        reason: "Seen",
        expires,
      });
      if (answer.error) return;
      world.model.word.pins.set(subject, { tier, until: world.clock.wall() + hours * HOUR });
      world.past.pinned.add(subject);
      world.observe();
    },
  ],
  lift: [1, { who, which }, async (world, { who, which }) => {
    const { id: subject } = subjectsOf(world, world.network.accounts[who])[which];
    if ((await world.installation.command({ type: "lift", subject })).error) return;
    world.model.word.pins.delete(subject);
    world.observe();
  }],
  review: [4, { type: oneOf("release", "reject", "reject"), at: oneOf("all", 0, 1) }, review],
  /** Enough steps in one to reach a decision in the queue, which chance alone seldom does. */
  reviewEdit: [
    2,
    { who, slot: oneOf("profile", "activity"), kind: index, type: oneOf("reject", "reject", "release") },
    byActive(async (world, account, { slot, kind, type }) => {
      await configure(world, { LABELER_EMIT_MODE: "quarantine" });
      const messages = write(world, account, { slot, kind: kindAt(slot, kind) });
      await world.announce(messages, "prompt");
      await world.settle();
      await review(world, { type, at: "all" });
    }),
  ],
  configure: [6, { change: oneOf(...SETTINGS) }, (world, { change }) => configure(world, change)],
  restart: [1, {}, (world) => world.restart()],
  reset: [2, {}, (world) => world.restart(() => world.installation.reset())],
  backUp: [2, {}, backUp],
  restore: [3, { isLost: fc.boolean() }, restore],
};

export const CROWD_STEPS = {
  crowdEdit: [8, { kind: index, share: oneOf(1, 0.5), isLate: fc.boolean() }, (world, step) => {
    const kind = kindAt("profile", step.kind);
    const messages = world.crowd.slice(0, world.crowd.length * step.share)
      .flatMap((account) => write(world, account, { slot: "profile", kind }));
    return world.announce(messages, step.isLate ? "late" : "prompt");
  }],
  crowdRemove: [
    4,
    { fate: oneOf("prompt", "lost") },
    (world, { fate }) =>
      world.announce(
        world.crowd.flatMap((account) => write(world, account, { slot: "organization", fate })),
        fate,
      ),
  ],
  /** A PDS lists no records, and a reset has every account listed. */
  emptyPds: [4, {}, async (world) => {
    world.network.trouble.set(HOSTS[0], "empty");
    for (const { id } of world.subjects) world.past.gaps.add(id);
    for (const tiers of world.model.word.rejections.values()) {
      for (const tier of tiers.keys()) tiers.set(tier, "may have ended");
    }
    await world.announce([], "lost");
    await world.restart(() => world.installation.reset());
    await world.work();
  }],
  mistype: [4, {}, (world) => configure(world, { TEST_PDS_HOSTS: HOSTS[0] })],
};

/** Whatever was only held back by the operator's choices must come out right once they are undone. */
export async function openTheGate(world) {
  const { LABELERS, LABELER_EMIT_MODE } = FIRST_SETTINGS;
  const { settings } = world.model;
  const isOpen = settings.LABELERS === LABELERS && settings.LABELER_EMIT_MODE === LABELER_EMIT_MODE;
  if (isOpen && listWithheld(world.installation.db, { state: "quarantine" }, 1).length === 0) return;
  await configure(world, { LABELERS, LABELER_EMIT_MODE });
  await world.work();
  await review(world, { type: "release", at: "all" });
  await world.settle();
}
