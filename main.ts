import { readEnvironment } from "@/lib/config/env_file.ts";
import { leftoverWarnings, loadConfig } from "@/lib/config/load.ts";
import { logger } from "@/lib/log.ts";
import { runProgram, stopRequested } from "@/lib/process.ts";
import { Service } from "@/lib/service/service.ts";

const log = logger("main");

await runProgram(async () => {
  const stopping = stopRequested();
  const environment = readEnvironment();
  const config = loadConfig(environment);
  for (const warning of leftoverWarnings(environment)) log.warn(warning);
  if (config.isLocalIdentity) {
    log.warn(
      "Labels are signed by a local identity, and are not yet published under a real account. Run deno task setup",
    );
  }

  const service = await Service.start(config);
  const host = config.HOST === "0.0.0.0" ? "localhost" : config.HOST;
  log.info("Listening", { url: `http://${host}:${service.port}`, did: config.DID, database: config.DB_PATH });

  await stopping;
  await service.stop();
  log.info("Stopped");
  Deno.exit(0);
});
