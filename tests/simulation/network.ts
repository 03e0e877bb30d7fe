/** What is true: the accounts, and the PDSes, directory, relay and DNS that answer for them. */
import { TID } from "@atproto/common-web";
import { cidOf } from "@/lib/protocol/events/reading.ts";
import { SAMPLE_CID } from "@/demo/messages.ts";
import { sampleDid } from "@/tests/support/records.ts";
import { recordFor, SLOTS, uriOf, wordFor } from "./content.ts";

export const HOSTS = ["north.sample", "south.sample"];

const json = (body, status = 200) => new Response(JSON.stringify(body), { status });

export class Network {
  accounts = [];
  /** Each host that is in trouble: `down`, or for a PDS `amnesia` (it knows no account) or `empty` (no record). */
  trouble = new Map();
  /** Handle to DID. */
  dns = new Map();
  onAddedToTap = (_did) => {};
  #words = 0;
  #revs = 0;

  newWord() {
    return wordFor(this.#words++);
  }

  add() {
    const did = sampleDid(this.accounts.length);
    const account = { did, status: "active", host: HOSTS[0], records: {}, written: {} };
    this.accounts.push(account);
    this.commit(account);
    this.rename(account);
    return account;
  }

  commit(account) {
    account.rev = TID.fromTime(1.7e15 + this.#revs++, 0).toString();
  }

  /** With no kind, the record is deleted. */
  write(account, slot, kind?, extra = "none") {
    this.commit(account);
    if (!kind) return void delete account.records[slot];
    const word = this.newWord();
    const value = recordFor(slot, kind, extra, word);
    account.records[slot] = { kind, word, value, cid: cidOf(value) ?? SAMPLE_CID };
    (account.written[slot] ??= []).push(word);
  }

  rename(account, handle = `${this.newWord()}.sample`, { resolves = true } = {}) {
    if (this.dns.get(account.handle) === account.did) this.dns.delete(account.handle);
    account.handle = handle;
    if (resolves) this.dns.set(handle, account.did);
  }

  resolveTxt = (name) => {
    const did = this.dns.get(name.replace("_atproto.", ""));
    return did ? [[`did=${did}`]] : [];
  };

  /** Stands in for every request, so none leaves the process. */
  fetch = (address, options?) =>
    Promise.try(() => {
      const { host, pathname, searchParams } = new URL(address);
      const query = Object.fromEntries(searchParams);
      if (this.trouble.get(host) === "down") return json({ error: "Unavailable" }, 503);
      if (HOSTS.includes(host)) return this.#pds(host, pathname, query);
      if (host === "directory.sample") return this.#directory(decodeURIComponent(pathname.slice(1)));
      if (host === "relay.sample") return this.#relay(pathname, query);
      if (host === "resolver.sample") return json({ error: "InvalidRequest" }, 400);
      if (host !== "tap.sample") return json({}, 404);
      for (const did of JSON.parse(options.body).dids) this.onAddedToTap(did);
      return json({});
    });

  find(did) {
    return this.accounts.find((account) => account.did === did);
  }

  #directory(did) {
    const { isTombstoned, handle, host } = this.find(did);
    return isTombstoned ? json({ message: "DID not available" }, 410) : json({
      id: did,
      alsoKnownAs: [`at://${handle}`],
      service: [{
        id: "#atproto_pds",
        type: "AtprotoPersonalDataServer",
        serviceEndpoint: `https://${host}`,
      }],
    });
  }

  #relay(path, { did, collection }) {
    if (path.endsWith("getRepoStatus")) return json(statusOf(this.find(did)));
    const repos = this.accounts.filter(({ status, records }) =>
      status === "active" && Object.keys(records).some((slot) => SLOTS[slot].collection === collection)
    );
    return json({ repos: repos.map(({ did }) => ({ did })) });
  }

  #pds(host, path, { did, repo, collection }) {
    const account = this.find(did ?? repo);
    if (account.status === "deleted" || this.trouble.get(host) === "amnesia") {
      return json({ error: "RepoNotFound" }, 400);
    }
    if (path.endsWith("getRepoStatus")) return json(statusOf(account));
    if (account.status !== "active") return json({ error: "RepoDeactivated" }, 400);
    const records = Object.entries(this.trouble.get(host) === "empty" ? {} : account.records)
      .filter(([slot]) => SLOTS[slot].collection === collection)
      .map(([slot, { cid, value }]) => ({ uri: uriOf(account.did, slot), cid, value }));
    return json({ records });
  }
}

const statusOf = ({ did, status, rev }) =>
  status === "active" ? { did, active: true, rev } : { did, active: false, status };
