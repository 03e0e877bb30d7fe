import { TID } from "@atproto/common-web";
import { execute } from "@/lib/engine/commands/commands.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { applyEvents } from "@/lib/engine/facts/apply_event.ts";
import { applyListing, takeBaseline } from "@/lib/engine/facts/apply_listing.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { ASSEMBLY, loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { readTapMessage } from "@/lib/protocol/events/tap_events.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { duePdsLookups } from "@/lib/store/facts/accounts.ts";
import { dueSyncs } from "@/lib/store/facts/sync_schedule.ts";
import { labelsAfter } from "@/lib/store/labels/log.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { PageWiper } from "@/lib/store/sqlite/page_wiper.ts";
import { LABELER_DID, SIGNING_KEY } from "./records.ts";

/** The engine on a real database, with a clock that moves only when a test moves it. */
export class Rig {
  now = Date.parse("2026-06-01T00:00:00.000Z");
  elapsed = 0;
  pdsOf = (_did) => "https://pds.sample";
  /** What an account's PDS answers when it is asked. */
  repoOf = (_did) => ({ error: "down" });

  static async open(env = {}, path = ":memory:") {
    const rig = new Rig();
    rig.db = openForWriting(path);
    // With no time for a slice, each is as short as can be.
    if (path !== ":memory:") rig.wiper = new PageWiper(path, 0);
    await rig.restart(env);
    return rig;
  }

  async restart(env = {}) {
    this.config = loadConfig({ DID: LABELER_DID, SIGNING_KEY, TAP_URL: "http://127.0.0.1:1", ...env });
    const clock = { wall: () => this.now, steady: () => this.elapsed };
    this.engine = await Engine.open(this.db, this.config, await createSigner(this.config.SIGNING_KEY), {
      ...ASSEMBLY,
      clock,
      wipePages: this.wiper && ((...pages) => Promise.try(() => this.wiper.wipe(...pages))),
    });
  }

  ingest(...messages) {
    const events = messages.flat().map((message) => ({
      observedAt: this.now,
      ...readTapMessage(JSON.stringify(message)).event,
      ...message.also,
    }));
    return this.engine.writeBatch((context) => applyEvents(context, events));
  }

  /** Lets time pass for the queue, though not on the calendar, and judges what falls due. */
  async advance(milliseconds) {
    this.elapsed += milliseconds;
    while (this.engine.timeUntilDue() <= 0) await this.engine.judge();
  }

  async answerLookups() {
    const dids = duePdsLookups(this.db, this.now, -1);
    await this.engine.storePdsResults(dids.map((did) => ({ did, url: this.pdsOf(did) })));
  }

  async answerListings() {
    for (const { did } of dueSyncs(this.db, this.now, -1)) {
      await this.engine.write((context) =>
        applyListing(context, takeBaseline(this.db, did), this.repoOf(did))
      );
    }
  }

  async send(...messages) {
    await this.ingest(...messages);
    await this.answerLookups();
    await this.answerListings();
    for (let window = 0; window < 3; window++) await this.advance(1000);
  }

  command(command) {
    return this.engine.write((context) => execute(context, command));
  }

  history() {
    return labelsAfter(this.db, 0, -1).map(({ label }) => label);
  }

  receipts() {
    return this.db.column("SELECT unpacked(body) FROM receipts WHERE subject <> '' ORDER BY id").map((body) =>
      JSON.parse(body)
    );
  }

  changes() {
    return this.db.value("SELECT total_changes()");
  }

  [Symbol.dispose]() {
    this.db.close();
    this.wiper?.[Symbol.dispose]();
  }
}

/** A PDS's answer for an active account that holds the records of these messages. */
export function repoWith(messages, rev = TID.nextStr()) {
  const records = messages.flat().map((message) => ({
    ...readTapMessage(JSON.stringify(message)).event,
    rev: "",
  }));
  return {
    status: "active",
    rev,
    records,
    complete: RECORD_LABELERS.flatMap(({ collections }) => collections),
  };
}
