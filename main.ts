import { existsSync } from "node:fs";
import { commandLine } from "@/lib/base/advice.ts";
import { keepHeapSmall } from "@/lib/base/heap.ts";
import { logger } from "@/lib/base/log.ts";
import { expectNoArguments, runProgram, stopRequested } from "@/lib/base/process.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { type Config } from "@/lib/config/load.ts";
import { loadConfig, loadSettings, settingWarnings } from "@/lib/operations/assembly/assembly.ts";
import { checkNamedPaths } from "@/lib/operations/import/named_paths.ts";
import { Service } from "@/lib/service/main/service.ts";
import { createApp } from "@/lib/web/adapter/app.ts";

const log = logger("main");

async function startLabeler(config: Config): Promise<Service> {
  if (config.isLocalIdentity) {
    log.warn(
      `Labels are signed by a local identity, and are not yet published under a real account. Run ${
        commandLine("setup")
      }`,
    );
  } else if (![config.DB_PATH, config.LABELS_DB_PATH].some((path) => existsSync(path))) {
    log.info("Making a new database. If this labeler has run before, stop it and check DB_PATH", {
      database: config.DB_PATH,
    });
  }
  const service = await Service.start(config, { createHandler: createApp });
  await keepHeapSmall();
  log.info("Started", { did: config.DID, labelers: config.LABELERS.join(), database: config.DB_PATH });
  return service;
}

if (import.meta.main) {
  expectNoArguments(
    "start",
    "Run the labeler. Settings come from the environment and .env: see docs/settings.md",
  );
}

await runProgram(async () => {
  const stopping = stopRequested();
  const environment = readEnvironment();
  for (const warning of settingWarnings()) log.warn(warning);
  const settings = loadSettings(environment);
  if (!settings.UPSTREAM_LABELER) checkNamedPaths(settings, environment);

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
