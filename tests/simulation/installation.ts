/** The real engine on a real file, with the writer's loop taken apart so that a sequence can order its parts. */
import { existsSync, readFileSync, rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { execute } from "@/lib/engine/commands/commands.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { applyEvents } from "@/lib/engine/facts/apply_event.ts";
import { listingSteps, takeBaseline } from "@/lib/engine/facts/apply_listing.ts";
import { ASSEMBLY, loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { reset } from "@/lib/operations/recovery/reset.ts";
import { restoreBackup } from "@/lib/operations/recovery/restore.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { resolveHandle } from "@/lib/protocol/lookups/handle.ts";
import { createDidResolver, lookUpIdentity } from "@/lib/protocol/lookups/identity.ts";
import { isDeletedAtRelay, listAccounts } from "@/lib/protocol/lookups/relay.ts";
import { RepoReader } from "@/lib/protocol/lookups/repo.ts";
import { discoverForever, tellTapOfReturnsForever } from "@/lib/service/writer/discovery.ts";
import { duePdsLookups } from "@/lib/store/facts/accounts.ts";
import { dueHandles, storeHandleResult } from "@/lib/store/facts/handles.ts";
import { dueSyncs } from "@/lib/store/facts/sync_schedule.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { PageWiper } from "@/lib/store/sqlite/page_wiper.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";
import { LABELER_DID } from "@/tests/support/records.ts";

const ENV = {
  DID: LABELER_DID,
  PLC_URL: "https://directory.sample",
  RELAY_URL: "https://relay.sample",
  HANDLE_RESOLVER_URL: "https://resolver.sample",
};
const MOST_BATCHES = 200;

const signers = new Map();
let emptyDatabase;

export class Installation {
  /** Look-ups that have been asked and whose answers have not all been stored. */
  underWay = new Map();
  afterWrite = () => {};
  #folder = Deno.makeTempDirSync({ prefix: "assay-simulation-" });
  #path = `${this.#folder}/assay.db`;
  #backup = `${this.#folder}/backup.db`;
  #wiper;

  constructor(network, clock) {
    const resolveDid = createDidResolver(ENV.PLC_URL, network.fetch);
    this.clock = clock;
    this.ways = {
      guardedFetch: network.fetch,
      resolveTxt: network.resolveTxt,
      resolverUrl: ENV.HANDLE_RESOLVER_URL,
      identityOf: (did) => lookUpIdentity(resolveDid, did),
      isDeletedAtRelay: (did) => isDeletedAtRelay(ENV.RELAY_URL, did),
    };
    // Making the tables would take a good part of a sequence's time.
    if (!emptyDatabase) openForWriting(this.#path).close();
    Deno.writeFileSync(this.#path, emptyDatabase ??= readFileSync(this.#path));
  }

  /** `whileStopped` runs between the two runs, with the new settings. */
  async restart(env, whileStopped?) {
    this.#stop();
    this.config = loadConfig({ ...ENV, DB_PATH: this.#path, ...env });
    await whileStopped?.();
    this.db = openForWriting(this.#path);
    // No step cuts the power, so nothing need wait for the disk.
    this.db.exec("PRAGMA synchronous = OFF");
    const signer = await signers.getOrInsertComputed(this.config.SIGNING_KEY, (key) => createSigner(key));
    const wiper = this.#wiper = new PageWiper(this.#path);
    this.engine = await Engine.open(this.db, this.config, signer, {
      ...ASSEMBLY,
      clock: this.clock,
      wipePages: (...pages) => Promise.resolve(wiper.wipe(...pages)),
    });
  }

  async backUp() {
    rmSync(this.#backup, { force: true });
    await backUp(this.db, this.#backup);
  }

  async restore({ isLost }) {
    if (isLost) rmSync(this.#path);
    await restoreBackup(this.#backup, this.config, { clock: this.clock });
  }

  async reset() {
    using db = openForWriting(this.#path);
    rmSync(await reset(db, this.config));
  }

  ingest(events) {
    return this.#write((context) => applyEvents(context, events), "writeBatch");
  }

  command(command) {
    return this.engine.write((context) => execute(context, command));
  }

  async judge() {
    for (let batch = 0; this.engine.timeUntilDue() <= 0; batch++) {
      if (batch > MOST_BATCHES) throw new Error("The engine never runs out of work");
      await this.engine.judge();
      this.afterWrite();
    }
  }

  /** Runs the two loops until they would sleep. The network answers without a turn of the event loop. */
  async discover() {
    const stop = new AbortController();
    const listPage = (collection, cursor) => listAccounts(ENV.RELAY_URL, collection, cursor);
    const loops = [
      discoverForever(this.engine, listPage, stop.signal),
      tellTapOfReturnsForever(this.engine, stop.signal),
    ];
    await setImmediate();
    stop.abort();
    await Promise.all(loops);
  }

  /** Starts what is due. The network is read now or, if it is slow, only when the answer is taken. */
  async ask({ isSlow = false } = {}) {
    const { db, ways, engine: { context } } = this;
    const now = this.clock.wall();
    const start = async (key, read, store) => {
      const result = isSlow ? undefined : await read();
      this.underWay.set(key, { store: async (...more) => store(result ?? await read(), ...more) });
    };
    const idle = (kind) => (item) => !this.underWay.has(`${kind} ${item.did ?? item}`);
    for (const did of duePdsLookups(db, now, -1).filter(idle("identity"))) {
      const store = (result) => this.engine.storePdsResults([result]);
      await start(`identity ${did}`, () => ways.identityOf(did), store);
    }
    for (const { did, handle } of dueHandles(db, now, -1).filter(idle("handle"))) {
      const store = (result) => this.#write(() => storeHandleResult(db, did, result, this.clock.wall()));
      await start(`handle ${did}`, () => resolveHandle(handle, ways), store);
    }
    const collections = context.followed.flatMap((labeler) => labeler.collections);
    for (const { did } of dueSyncs(db, now, -1).filter(idle("listing"))) {
      const baseline = takeBaseline(db, did);
      let steps;
      await start(
        `listing ${did}`,
        () => new RepoReader(ways).read({ did, collections }),
        (result, most) =>
          this.#write(() => {
            steps ??= listingSteps(context, baseline, result);
            for (let step = 0; step < most; step++) if (steps.next().done) return;
            return "unfinished";
          }),
      );
    }
  }

  /** A listing can be stored a few records at a time, as a long one is. */
  async answer(key, records = Infinity) {
    if (await this.underWay.get(key).store(records) !== "unfinished") this.underWay.delete(key);
  }

  /** The file and its log. */
  bytes() {
    return ["", "-wal"].filter((suffix) => existsSync(this.#path + suffix))
      .map((suffix) => readFileSync(this.#path + suffix, "latin1")).join("\n");
  }

  [Symbol.dispose]() {
    this.#stop();
    rmSync(this.#folder, { recursive: true });
  }

  async #write(work, how = "write") {
    const result = await this.engine[how](work);
    this.afterWrite();
    return result;
  }

  #stop() {
    this.underWay.clear();
    this.db?.close();
    this.#wiper?.[Symbol.dispose]();
    this.db = this.#wiper = undefined;
  }
}
