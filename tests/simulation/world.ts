/** One run: a network, a source, an installation, the model and a subscriber, on a clock that only steps move. */
import assert from "node:assert/strict";
import { DAY, HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { checkSettled, pageOf } from "./checks.ts";
import { Installation } from "./installation.ts";
import { Model, placesOf, subjectsOf } from "./model.ts";
import { Network } from "./network.ts";
import { Jetstream, Tap } from "./sources.ts";
import { Subscriber } from "./subscriber.ts";

/** Steps pick from these. The crowd is only acted on as a whole. */
export const CAST = 3;
const CROWD = 52;

export class World {
  #now = Date.parse("2026-06-01T00:00:00.000Z");
  #startedAt = this.#now;
  clock = { wall: () => this.#now, steady: () => this.#now - this.#startedAt };
  network = new Network();
  model = new Model(this.clock);
  subscriber = new Subscriber(this);
  /** Messages that the source has yet to deliver, or will deliver again. */
  backlog = [];
  /** Something happened that no event will tell, so only a reconciliation can be expected to find it. */
  isUntold = false;
  /** Nothing has happened on the network, or to the database, since things last settled. */
  isUpToDate = false;
  /** Accounts that are known not to be active, and have not been active since. */
  hidden = new Set();
  /** Words that must be gone, each with where it stood. */
  erased = new Map();
  /** What has ever happened that can excuse a label's change. */
  past = {
    deleted: new Set(),
    deletedOpenly: new Set(),
    gaps: new Set(),
    pinned: new Set(),
    restated: new Set(),
    hasHadBudget: false,
  };
  #places = new Map();

  constructor({ source, hasCrowd }, seen) {
    Object.assign(this, { hasCrowd, seen, source: source === "tap" ? new Tap() : new Jetstream() });
    const accounts = Array.from({ length: CAST + (hasCrowd ? CROWD : 0) }, () => this.network.add());
    this.newcomer = accounts[CAST - 1];
    this.crowd = accounts.slice(CAST);
    this.subjects = accounts.flatMap((account, at) => subjectsOf(account).slice(0, at < CAST ? 3 : 1));
    for (const subject of this.subjects) for (const uri of placesOf(subject)) this.#places.set(uri, subject);
    this.installation = new Installation(this.network, this.clock);
    this.installation.afterWrite = () => this.observe();
    this.network.onAddedToTap = (did) => this.backlog.push(...this.source.added(this.network.find(did)));
  }

  subjectAt(uri) {
    return this.#places.get(uri) ?? assert.fail(`${uri} is no subject`);
  }

  pass(milliseconds) {
    this.#now += milliseconds;
  }

  async restart(whileStopped?) {
    this.pass(SECOND);
    this.#startedAt = this.#now;
    await this.installation.restart({ ...this.source.env, ...this.model.settings }, whileStopped);
    this.observe();
  }

  /** Checks what must hold after every write. */
  observe() {
    this.subscriber.read(this.installation.db);
    for (const subject of this.subjects.filter(({ account }) => this.hidden.has(account))) {
      assert.ok(!pageOf(this, subject), `${subject.id} is shown again without its PDS's word`);
    }
  }

  /** Announces a change of the truth, as well or as badly as `fate` says. */
  async announce(messages, fate) {
    for (const subject of this.subjects) this.model.weakenRejections(subject);
    this.isUpToDate = false;
    this.isUntold ||= fate === "lost" || messages.length === 0;
    if (fate === "late" || fate === "twice") this.backlog.push(...messages);
    if (fate !== "late" && fate !== "lost") await this.deliver(messages);
  }

  async deliver(messages) {
    if (messages.length === 0) return;
    const events = messages.map(this.source.read);
    const { kind, did, status = "active" } = events.at(-1);
    const isHiding = kind === "account" && status !== "active";
    const shown = this.subjects.filter((subject) =>
      isHiding && subject.account.did === did && pageOf(this, subject)
    );
    await this.installation.ingest(events);
    for (const subject of shown) {
      if (subject.account.status !== "active") this.hidden.add(subject.account);
      assert.ok(!pageOf(this, subject), `${subject.id} is not hidden at once`);
    }
  }

  /** The service runs for a few seconds, and every look-up is answered. */
  async work() {
    const { installation } = this;
    await installation.discover();
    for (let round = 0, isBusy = true; isBusy; round++) {
      assert.ok(round < 30, "the look-ups never end");
      await installation.ask();
      isBusy = installation.underWay.size > 0;
      for (const key of [...installation.underWay.keys()]) await installation.answer(key);
    }
    for (const pause of [SECOND, 300, 300, 2 * SECOND]) {
      this.pass(pause);
      await installation.judge();
    }
  }

  /** Outages end and the source catches up. A day passes only if something was never told. */
  async settle() {
    this.network.trouble.clear();
    const pauses = [0, MINUTE, ...this.isUntold ? [DAY + HOUR] : [], 3 * HOUR, MINUTE];
    for (const pause of pauses) {
      this.pass(pause);
      await this.deliver(this.backlog.splice(0));
      await this.work();
    }
    this.isUntold = false;
    this.isUpToDate = true;
    this.#noteWhatIsGone();
    await checkSettled(this);
  }

  #noteWhatIsGone() {
    for (const account of this.network.accounts) {
      const { did, status, records, written } = account;
      if (status !== "active") this.hidden.add(account);
      if (status !== "active" && status !== "deleted") continue;
      for (const [slot, words] of Object.entries(written)) {
        if (status === "active" && records[slot]) continue;
        for (const word of words) this.erased.set(word, `${slot} of ${did}`);
      }
    }
  }
}
