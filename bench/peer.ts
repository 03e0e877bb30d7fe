/** @skyware/labeler under Node 22, installed outside the project. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { sampleDid } from "@/demo/messages.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { exactQuery, measureReplay, medianRequest, usageOf } from "./measure.ts";
import { IDENTITY, tempFolder } from "./service.ts";

const HOME = join(
  Deno.env.get("XDG_CACHE_HOME") ?? join(Deno.env.get("HOME") ?? ".", ".cache"),
  "assay-bench",
);
const NODE = join(HOME, "node_modules/node/bin/node");

async function install(): Promise<void> {
  await Deno.mkdir(HOME, { recursive: true });
  await Deno.copyFile(new URL("peer_server.mjs", import.meta.url), join(HOME, "server.mjs"));
  if (existsSync(NODE)) return;
  const args = ["install", "--prefix", HOME, "node@22", "@skyware/labeler@0.2.0"];
  if (!(await new Deno.Command("npm", { args }).spawn().status).success) {
    throw new Error("npm could not install the peer");
  }
}

async function startPeer(
  path: string,
  labelsToCreate: number,
): Promise<{ child: Deno.ChildProcess; said: string }> {
  const child = new Deno.Command(NODE, {
    args: ["server.mjs", path, IDENTITY.DID, IDENTITY.SIGNING_KEY, `${labelsToCreate}`],
    cwd: HOME,
    stdout: "piped",
  }).spawn();
  const { value } = await child.stdout.getReader().read();
  return { child, said: new TextDecoder().decode(value).trim() };
}

/** How many labels its `createLabel` makes in a second, on an empty database. */
export async function measurePeerCreating(): Promise<number> {
  await install();
  using folder = tempFolder();
  const { child, said } = await startPeer(folder.file("labels.db"), 3000);
  await child.status;
  return Number(said);
}

export async function measurePeer(labels: number): Promise<Record<string, number>> {
  await install();
  using folder = tempFolder();
  const path = folder.file("labels.db");
  await (await startPeer(path, 1)).child.status;
  {
    // Creating them all through the peer would take minutes. Reading does not depend on how they got there.
    using db = new Database(path);
    const sig = db.value<Uint8Array>("SELECT sig FROM labels") ?? null;
    db.transaction(() => {
      db.exec("DELETE FROM labels");
      for (let n = 0; n < labels; n++) {
        const row = [n + 1, IDENTITY.DID, sampleDid(n), new Date().toISOString(), sig];
        db.run(
          "INSERT INTO labels (id, src, uri, val, neg, cts, sig) VALUES (?, ?, ?, 'high-quality', 0, ?, ?)",
          ...row,
        );
      }
    });
  }
  const { child, said: url } = await startPeer(path, 0);
  try {
    const idleMb = usageOf(child.pid).residentMb;
    const queryMs = await medianRequest((n) => exactQuery(url, sampleDid(n * 997 % labels)), 50);
    return {
      queryMs,
      ...await measureReplay(url, child.pid, labels),
      idleMb,
      peakMb: usageOf(child.pid).peakMb,
    };
  } finally {
    child.kill();
    await child.status;
  }
}
