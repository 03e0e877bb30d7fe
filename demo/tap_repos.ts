/** What Tap makes of the network's events: which accounts it follows, and which frames it sends for them. */
import type { JsonObject } from "@/lib/base/json.ts";

export type TapMessage =
  | { type: "record"; record: JsonObject & { did: string; live: boolean } }
  | { type: "identity"; identity: JsonObject & { did: string } };

type RecordMessage = Extract<TapMessage, { type: "record" }>;

interface Repo {
  records: Map<string, RecordMessage["record"]>;
  rev: string;
  handle: unknown;
  status: unknown;
  /** What Tap last said of it; absent while Tap does not follow it. */
  told?: string;
  /** Tap ignores a deleted account until it is added again. */
  wasDropped?: boolean;
}

export class TapRepos {
  readonly #repos = new Map<string, Repo>();

  constructor(readonly signalCollection: string) {}

  observe(message: TapMessage): TapMessage[] {
    const { did } = message.type === "record" ? message.record : message.identity;
    const repo = this.#repos.getOrInsertComputed(
      did,
      () => ({ records: new Map(), rev: "", handle: "handle.invalid", status: "active" }),
    );
    if (message.type === "identity") {
      const { handle, status } = message.identity;
      Object.assign(repo, { status }, handle !== "handle.invalid" && { handle });
      const news = `${repo.handle} ${status}`;
      // So a move to another PDS is never announced.
      if (repo.told === undefined || repo.told === news) return [];
      Object.assign(repo, status === "deleted" ? { told: undefined, wasDropped: true } : { told: news });
      return [identityFrame(did, repo.handle, status)];
    }
    const { collection, rkey, rev, record } = message.record;
    repo.rev = String(rev);
    if (record) repo.records.set(`${collection}/${rkey}`, message.record);
    else repo.records.delete(`${collection}/${rkey}`);
    if (repo.told !== undefined) return [recordFrame({ ...message.record, live: true })];
    return collection === this.signalCollection && !repo.wasDropped ? this.add(did) : [];
  }

  /** Starts to follow an account: an unchecked `active`, then all its records at once under one revision. */
  add(did: string): TapMessage[] {
    const repo = this.#repos.get(did);
    if (!repo || repo.told !== undefined) return [];
    Object.assign(repo, { told: `${repo.handle} active`, wasDropped: false });
    return [
      identityFrame(did, repo.handle, "active"),
      ...repo.status === "active" ? this.resync(did, "create") : [],
    ];
  }

  /** The records that are there now, and no word of those that went. */
  resync(did: string, action = "update"): TapMessage[] {
    const repo = this.#repos.get(did);
    return [...repo?.records.values() ?? []].map((record) =>
      recordFrame({ ...record, action, rev: repo?.rev, live: false })
    );
  }

  startAfresh(): TapMessage[] {
    return [...this.#repos].flatMap(([did, repo]) => {
      repo.told = undefined;
      return repo.records.keys().some((path) => path.startsWith(`${this.signalCollection}/`))
        ? this.add(did)
        : [];
    });
  }
}

function identityFrame(did: string, handle: unknown, status: unknown): TapMessage {
  return { type: "identity", identity: { did, handle, is_active: status === "active", status } };
}

/** A record that Tap cannot decode keeps its CID and loses its value. */
function recordFrame(fields: RecordMessage["record"]): TapMessage {
  const isDecodable = !JSON.stringify(fields.record ?? {}).includes('"$type":""');
  return { type: "record", record: isDecodable ? fields : { ...fields, record: undefined } };
}
