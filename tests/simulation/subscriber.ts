/** Reads the stream as a consumer does, and judges each label as it goes out: was the labeler allowed to say that? */
import assert from "node:assert/strict";
import { DAY } from "@/lib/base/clock.ts";
import { listWithheld } from "@/lib/store/decisions/withheld.ts";
import { labelsAfter } from "@/lib/store/labels/log.ts";
import { NONE, placesOf } from "./model.ts";

/** The guard holds a wave of 50 or more, and no population here is large enough to raise that. */
const LARGEST_WAVE = 49;

export class Subscriber {
  /** The newest label for each "URI value". */
  #newest = new Map();
  #held = new Map();
  #cursor = 0;
  /** What was in quarantine, for another reason than the mode, before the labels that are being read. */
  #quarantined = new Set();
  /** When each subject's standing label was last changed with nobody's leave. */
  wave = new Map();
  /** Every URI that has been spoken of since the backup. */
  sinceBackup = new Set();
  /** URIs whose labels were issued by a database that is lost, and that have not been spoken of since. */
  forgotten = new Set();

  constructor(world) {
    this.world = world;
  }

  labelsOf(subject) {
    return placesOf(subject).flatMap((uri) => [...this.#held.get(uri) ?? []].map((val) => `${uri} ${val}`))
      .sort();
  }

  /** Leaving out what the labeler cannot know of. */
  knownLabelsOf(subject) {
    return this.labelsOf(subject).filter((line) => !this.forgotten.has(line.split(" ")[0]));
  }

  tiersOf(subject) {
    return [...new Set(this.knownLabelsOf(subject).map((line) => line.split(" ")[1]))];
  }

  noteRestore({ isLost }) {
    if (isLost) this.forgotten = this.forgotten.union(this.sinceBackup);
    this.#quarantined.clear();
    this.wave.clear();
  }

  read(db) {
    const news = labelsAfter(db, this.#cursor, -1);
    this.#cursor = news.at(-1)?.seq ?? this.#cursor;
    for (const [subject, entries] of Map.groupBy(news, ({ label }) => this.world.subjectAt(label.uri))) {
      const before = this.tiersOf(subject);
      for (const { label } of entries) this.#take(label);
      this.#checkChange(subject, before, entries.map(({ label }) => label));
    }
    this.#quarantined = new Set(
      listWithheld(db, { state: "quarantine" }, -1).filter(({ reason }) => reason !== "emit-mode")
        .map(({ subject, tier }) => `${subject} ${tier}`),
    );
  }

  #take({ uri, val, neg, cts }) {
    assert.ok(cts > (this.#newest.get(`${uri} ${val}`) ?? ""), `cts does not rise for ${uri} ${val}`);
    this.#newest.set(`${uri} ${val}`, cts);
    this.#held.getOrInsert(uri, new Set())[neg ? "delete" : "add"](val);
    this.sinceBackup.add(uri);
    this.forgotten.delete(uri);
  }

  #checkChange(subject, before, labels) {
    const { model, past, clock } = this.world;
    const { id, account } = subject;
    const after = this.tiersOf(subject);
    assert.ok(after.length <= 1, `${id} has two tiers: ${after}`);
    assert.ok(
      model.isOn(subject) || (past.deleted.has(account.did) && labels.every(({ neg }) => neg)),
      `a labeler that is off changed ${id}`,
    );
    const [tier = NONE] = after;
    if (tier === (before[0] ?? NONE) || tier === model.pinOf(subject)) return;
    const said = `${id} ${tier}`;
    const isReleased = model.word.released.delete(said);
    assert.notEqual(model.rejectionOf(subject, tier), "firm", `${said} was rejected, and is published`);
    if (isReleased || past.restated.has(said)) return;
    if (tier === NONE) {
      if (past.deleted.has(account.did) || past.pinned.has(id) || past.deletedOpenly.has(id)) return;
      assert.ok(past.gaps.has(id), `${id} lost its label, though nothing was deleted`);
    } else {
      assert.equal(model.settings.LABELER_EMIT_MODE, "emit", `${said} is published past the mode`);
    }
    assert.ok(!this.#quarantined.has(said), `${said} was in quarantine, and is published`);
    if (before.length === 0 || past.pinned.has(id)) return;
    this.wave.set(subject, clock.wall());
    const size =
      [...this.wave].filter(([{ labeler }, at]) => labeler === subject.labeler && at > clock.wall() - DAY)
        .length;
    assert.ok(size <= LARGEST_WAVE, `${size} labels changed in one wave`);
  }
}
