import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { loadConfig } from "@/lib/config/load.ts";
import { Service } from "@/lib/service/service.ts";
import { sampleDid } from "./messages.ts";
import { SampleNetwork } from "./network.ts";

export interface Demo extends AsyncDisposable {
  url: string;
  network: SampleNetwork;
  service: Service;
}

/** The real service, with a throwaway identity and database. It reads no `.env`, so it cannot touch real data. */
export async function startDemo(port: string): Promise<Demo> {
  await using cleanUp = new AsyncDisposableStack();
  const folder = cleanUp.adopt(
    await Deno.makeTempDir({ prefix: "assay-demo-" }),
    (path) => Deno.remove(path, { recursive: true }),
  );
  const network = cleanUp.use(new SampleNetwork());
  const config = loadConfig({
    ...network.settings,
    DID: sampleDid("labeler"),
    SIGNING_KEY: randomBytes(32).toString("hex"),
    DB_PATH: join(folder, "assay.db"),
    HOST: "127.0.0.1",
    PORT: port,
    URL_ENRICHMENT_ENABLED: "false",
  });
  const service = cleanUp.adopt(await Service.start(config, { isSample: true }), (started) => started.stop());
  const running = cleanUp.move();
  return {
    url: `http://127.0.0.1:${service.port}`,
    network,
    service,
    [Symbol.asyncDispose]: () => running.disposeAsync(),
  };
}
