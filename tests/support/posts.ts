/** Posts for the observatory's tests. */
import { recordMessage, sampleDid } from "@/tests/support/records.ts";

export const DETECTING = { LABELERS: "drift" };
export const EMITTING = { LABELERS: "drift", LABELER_EMIT_MODE: "emit", LABELER_EMIT_CONFIRM: "true" };

let written = 0;

/** A post by a numbered author, with a record key that sorts after all before it. `null` text deletes. */
export function says(author, text, { rkey = `k${`${++written}`.padStart(8, "0")}`, at, ...more } = {}) {
  const did = sampleDid(author);
  const record = text === null ? null : { text, createdAt: "2026-03-01T23:00:00+02:00", ...more };
  const message = recordMessage(did, "app.bsky.feed.post", record, { rkey });
  return {
    ...message,
    author,
    rkey,
    uri: `at://${did}/app.bsky.feed.post/${rkey}`,
    also: at && { observedAt: at },
  };
}

export const deletion = ({ author, rkey }) => says(author, null, { rkey });
export const card = (title, uri = "https://news.example/story", description = "") => ({
  embed: { external: { uri, title, description } },
});
export const quoting = ({ uri }) => ({ embed: { record: { uri } } });
export const answering = ({ uri }) => ({ reply: { parent: { uri }, root: { uri } } });

export const clusterOf = (rig, { rkey }) =>
  rig.db.value("SELECT cluster_id FROM drift_posts WHERE rkey = ?", rkey);

/** Posts that share no word with each other or with any sentence. */
export function noise(count, author = (_) => `noise ${++written}`) {
  return Array.from({ length: count }, (_, n) => {
    const code = [...`${++written}`].map((digit) => "bcfghjklmn"[digit]).join("");
    return says(author(n), `q${code}x w${code}x z${code}x`);
  });
}

/** Tells the stream's bookkeeping that events were seen at these times. */
export const noteTimes = (rig, times) =>
  rig.engine.write(({ pluginWriter }) =>
    pluginWriter.noteBatch(times.map((observedAt) => ({ kind: "account", observedAt })), [])
  );

export async function runToEnd(rig, step) {
  while (
    await rig.engine.write(({ pluginWriter }) => pluginWriter.upkeep.find(({ name }) => name === step).step())
  );
}
