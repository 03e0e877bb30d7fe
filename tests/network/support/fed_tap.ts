import { TapServer } from "@/demo/tap_server.ts";
import { ORGANIZATION, PROFILE } from "@/tests/support/records.ts";
import { followFirehose } from "./firehose.ts";

/** The Tap stand-in, passing on what the real PDS announces. It has the same methods as the real Tap's driver. */
export async function startFedTap({ pdsUrl }, password) {
  const tap = new TapServer({ password, retryMs: 1000 });
  const handles = new Map();
  const firehose = await followFirehose(pdsUrl, ({ did, commit, account, identity }) => {
    if (identity) handles.set(did, identity.handle);
    if (account) {
      const { active, status = "active" } = account;
      tap.send({ type: "identity", identity: { did, handle: handles.get(did), is_active: active, status } });
    }
    if ([ORGANIZATION, PROFILE].includes(commit?.collection)) {
      const { operation, ...fields } = commit;
      tap.send({ type: "record", record: { did, live: true, action: operation, ...fields } });
    }
  });
  return {
    url: tap.url,
    goDown: () => tap.goDown(),
    comeUp: () => tap.comeUp(),
    async [Symbol.asyncDispose]() {
      await firehose[Symbol.asyncDispose]();
      await tap[Symbol.asyncDispose]();
    },
  };
}
