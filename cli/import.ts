import { existsSync, readdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { userPath } from "@/cli/io/input.ts";
import { print, printJson, printNotice, table } from "@/cli/io/terminal.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { importDatabases, type ImportReport } from "@/lib/operations/import/import.ts";
import { addTrusted, readTrusted } from "@/lib/store/ledger/trust_file.ts";
import { lockDatabase, openForReading, openForWriting } from "@/lib/store/open.ts";
import { backUp } from "@/lib/store/sqlite/backup.ts";

interface Paths {
  labels: string;
  activity?: string;
}

export async function run(options: Paths & { dryRun?: boolean; json?: boolean }): Promise<void> {
  const settings = loadSettings(readEnvironment());
  const paths = {
    labels: userPath(options.labels),
    activity: options.activity && userPath(options.activity),
  };
  const report = await (options.dryRun ? rehearse : importInto)(settings, paths);
  if (options.json) return printJson({ dryRun: options.dryRun ?? false, ...report });

  for (const warning of [...report.warnings, ...report.unreadable]) printNotice(`Warning: ${warning}`);
  const { labels, records, owedNegations, changes } = report;
  print(
    `${
      options.dryRun ? "Would import" : "Imported"
    } ${labels} labels of ${report.did}, ${records} records and ` +
      `${owedNegations} owed negations into ${settings.DB_PATH}`,
    `Tiers that change when the service starts: ${changes.length}`,
    ...table(
      changes.map((
        { subject, name, from, to },
      ) => [`${from ?? "none"} → ${to ?? "none"}`, subject, excerpt(name)]),
    ),
  );
}

/** A failed import leaves no file or folder that was not there before. */
async function importInto(settings: LoadedSettings, paths: Paths): Promise<ImportReport> {
  const { DB_PATH } = settings;
  const newFiles = ["", "-wal", "-shm", ".trusted", ".lock"].map((suffix) => DB_PATH + suffix)
    .filter((path) => !existsSync(path));
  const newFolders: string[] = [];
  for (let folder = dirname(resolve(DB_PATH)); !existsSync(folder); folder = dirname(folder)) {
    newFolders.push(folder);
  }
  using _lock = lockDatabase(DB_PATH);
  const isNew = !existsSync(DB_PATH);
  try {
    using db = openForWriting(DB_PATH);
    return await importDatabases(db, settings, paths);
  } catch (error) {
    for (const path of isNew ? newFiles : []) rmSync(path, { force: true });
    for (const folder of newFolders) if (readdirSync(folder).length === 0) Deno.removeSync(folder);
    throw error;
  }
}

/** The real import, into a throwaway copy. */
async function rehearse(settings: LoadedSettings, paths: Paths): Promise<ImportReport> {
  const folder = Deno.makeTempDirSync();
  try {
    const DB_PATH = join(folder, "assay.db");
    if (existsSync(settings.DB_PATH)) {
      using db = openForReading(settings.DB_PATH);
      await backUp(db, DB_PATH);
      for (const line of readTrusted(settings.DB_PATH) ?? []) addTrusted(DB_PATH, line);
    }
    return await importInto({ ...settings, DB_PATH }, paths);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
