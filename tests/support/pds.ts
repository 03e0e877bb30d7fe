import { TID } from "@atproto/common-web";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { SAMPLE_CID } from "@/demo/messages.ts";

/** One server that answers as a PDS and as a relay, two entries to a page. */
export class PdsDouble {
  records = new Map();
  /** An account that is not here is active. */
  statuses = new Map();
  requests = [];
  /** Returns a response to give instead of the usual one. */
  intercept = (_method, _params) => undefined;
  server = serveOnLoopback((request) => this.#handle(new URL(request.url)));
  url = this.server.url;

  /** Takes events in Tap's form, and returns them. */
  write(...messages) {
    for (
      const { identity, record: { did, collection, rkey, record, cid = SAMPLE_CID } = {} } of messages.flat()
    ) {
      if (identity) {
        this.statuses.set(identity.did, identity.status);
        continue;
      }
      const uri = `at://${did}/${collection}/${rkey}`;
      if (record) this.records.set(uri, { uri, cid, value: record });
      else this.records.delete(uri);
    }
    return messages.flat();
  }

  async #handle({ pathname, searchParams }) {
    const method = pathname.split(".").at(-1);
    const params = Object.fromEntries(searchParams);
    this.requests.push({ method, ...params, at: Date.now() });
    const special = await this.intercept(method, params);
    if (special) return special;
    const inCollection = [...this.records.values()].filter(({ uri }) =>
      uri.includes(`/${params.collection}/`)
    );
    const page = (key, items) => {
      const from = Number(params.cursor ?? 0);
      return Response.json({
        [key]: items.slice(from, from + 2),
        cursor: from < items.length ? `${from + 2}` : undefined,
      });
    };
    const status = this.statuses.get(params.did ?? params.repo) ?? "active";
    if (method === "getRepoStatus") {
      if (status === "deleted") return Response.json({ error: "RepoNotFound" }, { status: 400 });
      return Response.json({
        did: params.did,
        ...status === "active" ? { active: true, rev: TID.nextStr() } : { active: false, status },
      });
    }
    if (method === "listRecords") {
      if (status !== "active") return Response.json({ error: "InvalidRequest" }, { status: 400 });
      return page(
        "records",
        inCollection.filter(({ uri }) => uri.includes(params.repo)),
      );
    }
    if (method !== "listReposByCollection") {
      return Response.json({ error: "MethodNotImplemented" }, { status: 501 });
    }
    return page(
      "repos",
      [...new Set(inCollection.map(({ uri }) => uri.split("/")[2]))].map((did) => ({ did })),
    );
  }

  [Symbol.asyncDispose]() {
    return this.server[Symbol.asyncDispose]();
  }
}
