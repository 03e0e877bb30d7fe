/** What Tap and Jetstream send when something happens, as text on the wire. An empty list is silence. */
import { readItem } from "@/lib/protocol/events/jetstream_events.ts";
import { readTapMessage } from "@/lib/protocol/events/tap_events.ts";
import { SLOTS } from "./content.ts";

/** A garbled event has a CID and no record, as when the source cannot decode it. */
function commitOf({ did, rev, records }, slot, isGarbled) {
  const { collection, rkey } = SLOTS[slot];
  const { cid, value } = records[slot] ?? {};
  return { did, rev, collection, rkey, cid, record: isGarbled ? undefined : value };
}

const operationOn = (account, slot) => account.records[slot] ? "update" : "delete";

export class Tap {
  env = { TAP_URL: "http://tap.sample" };
  /** It stops following a deleted account, until that is added again. */
  #dropped = new Set();

  read = (text) => readTapMessage(text).event;

  record(account, slot, { isGarbled = false, live = true } = {}) {
    const record = { ...commitOf(account, slot, isGarbled), live, action: operationOn(account, slot) };
    return this.#say(account, { type: "record", record });
  }

  status(account) {
    const messages = this.#dropped.has(account.did) ? [] : this.stale(account, account.status);
    if (account.status === "deleted") this.#dropped.add(account.did);
    return messages;
  }

  stale({ did, handle }, status) {
    return [
      JSON.stringify({ type: "identity", identity: { did, handle, is_active: status === "active", status } }),
    ];
  }

  renamed(account) {
    return this.status(account);
  }

  moved() {
    return [];
  }

  /** It sends what is there, and no deletions. */
  resynced(account) {
    return Object.keys(account.records).flatMap((slot) => this.record(account, slot, { live: false }));
  }

  /** It calls each account that it finds active, without checking. */
  found(account) {
    this.#dropped.delete(account.did);
    return [...this.stale(account, "active"), ...account.status === "active" ? this.resynced(account) : []];
  }

  added(account) {
    return this.#dropped.has(account.did) ? this.found(account) : [];
  }

  #say({ did }, message) {
    return this.#dropped.has(did) ? [] : [JSON.stringify(message)];
  }
}

export class Jetstream {
  env = {};

  read = (text) => readItem(text).event;

  record(account, slot, { isGarbled = false } = {}) {
    const commit = { ...commitOf(account, slot, isGarbled), operation: operationOn(account, slot) };
    return this.#say(account, "commit", commit);
  }

  status(account) {
    return this.stale(account, account.status);
  }

  stale(account, status) {
    return this.#say(account, "account", { active: status === "active", status });
  }

  renamed(account) {
    return this.#say(account, "identity", { handle: account.handle });
  }

  moved(account) {
    return this.renamed(account);
  }

  resynced(account) {
    return this.#say(account, "sync", { rev: account.rev });
  }

  found() {
    return [];
  }

  #say({ did }, kind, fields) {
    return [JSON.stringify({ did, kind, [kind]: fields })];
  }
}
