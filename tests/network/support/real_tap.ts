import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { formatAdminAuthHeader } from "@atproto/tap";
import { callTap } from "@/lib/protocol/sources/tap.ts";
import { ORGANIZATION, PROFILE } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { startChild } from "./child.ts";

export const TAP_BIN = Deno.env.get("TAP_BIN");
/** Always free, because the namespace is the suite's own. */
const ADDRESS = "127.0.0.1:2480";

/** The real Tap, with the PDS as its relay. */
export async function startRealTap({ pdsUrl, plcUrl, folder }, password, { retry = "2s" } = {}) {
  const isIsolated = Deno.networkInterfaces().every(({ name }) => name === "lo");
  assert.ok(isIsolated, "Tap looks handles up in DNS, so it runs only where loopback is the whole network");
  const env = {
    TAP_BIND: ADDRESS,
    TAP_RELAY_URL: pdsUrl,
    TAP_PLC_URL: plcUrl,
    TAP_DATABASE_URL: `sqlite://${folder.file("tap.db")}`,
    TAP_ADMIN_PASSWORD: password,
    TAP_SIGNAL_COLLECTION: ORGANIZATION,
    TAP_COLLECTION_FILTERS: `${ORGANIZATION},${PROFILE}`,
    TAP_RETRY_TIMEOUT: retry,
  };
  const url = `http://${ADDRESS}`;
  const headers = { authorization: formatAdminAuthHeader(password) };
  let child;
  const goDown = () => child.stop();
  const comeUp = async () => {
    child = startChild(TAP_BIN, { args: ["run"], cwd: folder.path, env });
    await until(() => {
      assert.ok(child.isRunning, child.output);
      return fetch(`${url}/health`, { headers }).then((response) => response.json(), () => false);
    }, "Tap to listen");
  };
  await comeUp();
  const call = (path, body?) => callTap({ url, password }, path, body);
  const wipe = async () => {
    await goDown();
    for (const suffix of ["", "-wal", "-shm"]) rmSync(folder.file(`tap.db${suffix}`), { force: true });
    await comeUp();
  };
  const unacked = async () => (await (await call("/stats/outbox-buffer")).json()).outbox_buffer;
  return { url, headers, call, wipe, unacked, goDown, comeUp, [Symbol.asyncDispose]: goDown };
}
