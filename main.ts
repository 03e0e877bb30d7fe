import { logger } from "@/lib/base/log.ts";
import { runProgram, stopRequested } from "@/lib/base/process.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { type Config, leftoverWarnings } from "@/lib/config/load.ts";
import { loadConfig, loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { Service } from "@/lib/service/main/service.ts";
import { createApp } from "@/lib/web/adapter/app.ts";

const log = logger("main");

async function startLabeler(config: Config): Promise<Service> {
  if (config.isLocalIdentity) {
    log.warn(
      "Labels are signed by a local identity, and are not yet published under a real account. Run deno task setup",
    );
  }
  const service = await Service.start(config, { createHandler: createApp });
  log.info("Started", { did: config.DID, labelers: config.LABELERS.join(), database: config.DB_PATH });
  return service;
}

await runProgram(async () => {
  const stopping = stopRequested();
  const environment = readEnvironment();
  const settings = loadSettings(environment);
  for (const warning of leftoverWarnings(environment)) log.warn(warning);

  const service = settings.UPSTREAM_LABELER
    ? (await import("@/lib/web/mirror.ts")).startMirror(settings, settings.UPSTREAM_LABELER)
    : await startLabeler(loadConfig(environment));
  const host = settings.HOST === "0.0.0.0" ? "localhost" : settings.HOST;
  log.info("Listening", { url: `http://${host.includes(":") ? `[${host}]` : host}:${service.port}` });

  await stopping;
  await service.stop();
  log.info("Stopped");
  Deno.exit(0);
});
