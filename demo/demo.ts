import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { HOUR } from "@/lib/base/clock.ts";
import type { Environment } from "@/lib/config/env_file.ts";
import { loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { labelerDocument } from "@/lib/protocol/labels/did_document.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { Service } from "@/lib/service/main/service.ts";
import { APPEAL } from "@/lib/store/decisions/reports.ts";
import { cursorAt, storeCursor } from "@/lib/store/facts/cursor.ts";
import { readSiteClaim } from "@/lib/store/facts/site_claims.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { createApp } from "@/lib/web/adapter/app.ts";
import { sampleDid } from "./messages.ts";
import { SampleNetwork } from "./network.ts";
import { MODERATOR, StandInSignIn } from "./sign_in.tsx";

export interface Demo extends AsyncDisposable {
  url: string;
  adminToken: string;
  network: SampleNetwork;
  service: Service;
}

/** The real service, with a throwaway identity and database. It reads no `.env`, so it cannot touch real data. */
export async function startDemo(port: string, settings: Environment = {}): Promise<Demo> {
  await using cleanUp = new AsyncDisposableStack();
  const folder = cleanUp.adopt(
    await Deno.makeTempDir({ prefix: "assay-demo-" }),
    (path) => Deno.remove(path, { recursive: true }),
  );
  const [DID, SIGNING_KEY] = [sampleDid("labeler"), randomBytes(32).toString("hex")];
  const document = labelerDocument(DID, await publicKeyOf(SIGNING_KEY), `http://127.0.0.1:${port}`);
  const network = cleanUp.use(new SampleNetwork(document));
  const adminToken = randomBytes(9).toString("base64url");
  const config = loadConfig({
    ...network.settings,
    DID,
    SIGNING_KEY,
    DB_PATH: join(folder, "assay.db"),
    HOST: "127.0.0.1",
    PORT: port,
    LABELERS: "org,activity,drift",
    OPERATOR_NAME: "The Sample Network Cooperative",
    OPERATOR_CONTACT: "labels@sample-network.example",
    ORG_DOMAIN_LABEL: "true",
    ADMIN_API_TOKEN: adminToken,
    ADMIN_DIDS: MODERATOR.did,
    // A tight budget, so that the quarantine has something to review.
    LABELER_RULE_BUDGETS: "draft:2",
    DISK_CRITICAL_THRESHOLD: "1",
    HEALTH_WINDOW_S: "2",
    URL_CHECK_RETRY_BASE_MS: "2000",
    ...settings,
  });
  {
    // The sample's posts go back a day, so the stream is read from before then.
    using db = openForWriting(config.DB_PATH);
    storeCursor(db, { ...cursorAt(Date.now() - 30 * HOUR), repairedAt: Date.now() });
  }
  const { did } = network.appellant;
  const standIn = { prover: cleanUp.use(new StandInSignIn()), owner: did, moderator: MODERATOR.did };
  const service = cleanUp.adopt(
    await Service.start(config, { isSample: true, standIn, createHandler: createApp }),
    (started) => started.stop(),
  );
  await service.commands.run({
    type: "report",
    reportedBy: did,
    subject: did,
    reasonType: APPEAL,
    reason: "We are a real trust. Dev is short for Devon.",
  });
  // As in life, the copy comes once the original is established, so its first label is already the limited one.
  const watch = setInterval(() => {
    if (!readSiteClaim(service.db, network.originalAndCopy[0].did)?.proved) return;
    clearInterval(watch);
    network.introduceCopy();
  }, 100);
  cleanUp.adopt(watch, clearInterval);
  const running = cleanUp.move();
  return {
    url: `http://127.0.0.1:${service.port}`,
    adminToken,
    network,
    service,
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
