import { loadConfig } from "@/lib/config/load.ts";
import { Engine } from "@/lib/engine/engine.ts";
import { duePdsLookups } from "@/lib/facts/accounts.ts";
import { labelsAfter } from "@/lib/labels/log.ts";
import { createSigner } from "@/lib/labels/signer.ts";
import { readTapMessage } from "@/lib/source/tap_events.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { LABELER_DID, SIGNING_KEY } from "./records.ts";

const signer = await createSigner(SIGNING_KEY);

/** The engine on a real database, with a clock that moves only when a test moves it. */
export class Rig {
  now = Date.parse("2026-06-01T00:00:00.000Z");
  elapsed = 0;
  pdsOf = (_did) => "https://pds.sample";

  constructor(env = {}, path = ":memory:") {
    this.db = openForWriting(path);
    this.restart(env);
  }

  restart(env = {}) {
    const config = loadConfig({ DID: LABELER_DID, SIGNING_KEY, TAP_URL: "http://127.0.0.1:1", ...env });
    this.engine = new Engine(this.db, config, signer, {
      clock: { wall: () => this.now, steady: () => this.elapsed },
    });
  }

  ingest(...messages) {
    return this.engine.ingest(
      messages.flat().map((message) => readTapMessage(JSON.stringify(message)).event),
    );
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

  async send(...messages) {
    await this.ingest(...messages);
    await this.answerLookups();
    await this.advance(1000);
    await this.advance(1000);
  }

  history() {
    return labelsAfter(this.db, 0, -1).map(({ label }) => label);
  }

  receipts() {
    return this.db.column("SELECT body FROM receipts ORDER BY id").map((body) => JSON.parse(body));
  }

  changes() {
    return this.db.value("SELECT total_changes()");
  }

  [Symbol.dispose]() {
    this.db.close();
  }
}
