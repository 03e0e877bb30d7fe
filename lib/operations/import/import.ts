import { existsSync } from "node:fs";
import { UserError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Config, LoadedSettings } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { type TierChange, whatIf } from "@/lib/engine/decide/what_if.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { claimDatabase, ownerOf } from "@/lib/engine/ownership.ts";
import { requireResigning } from "@/lib/engine/signing.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type FactCounts, importFacts } from "./facts.ts";
import { hasImported, importLabels, readLegacyLabels } from "./labels.ts";
import { LegacyFile } from "./legacy_file.ts";
import { importVerdicts } from "./verdicts.ts";

export interface ImportReport extends FactCounts {
  did: string;
  labels: number;
  /** What the first start will change. */
  changes: TierChange[];
  warnings: string[];
}

/** Imports everything or nothing. Importing the same files again adds only what is new in them. */
export function importDatabases(
  db: Database,
  settings: LoadedSettings,
  paths: { labels: string; activity?: string },
): ImportReport {
  using labelFile = new LegacyFile(paths.labels);
  using activityFile = paths.activity === undefined ? undefined : new LegacyFile(paths.activity);
  if (
    activityFile && !activityFile.hasTable("activities") && !activityFile.hasTable("organization_snapshots")
  ) {
    throw new UserError(`${activityFile.path} has no activities table. Name the activity-log.db file`);
  }
  const labels = readLegacyLabels(labelFile);
  const owner = ownerOf(db);
  const DID = settings.DID ?? (owner?.isLocalIdentity ? undefined : owner?.DID) ?? labels.at(-1)?.src;
  if (!DID) throw new UserError(`${paths.labels} has no labels, so set DID to say whose it is`);

  return db.transaction(() => {
    claimDatabase(db, { DID, isLocalIdentity: false });
    const context = createContext(db, { ...settings, DID }, ASSEMBLY);
    const added = importLabels(context, labelFile, labels);
    if (added > 0) requireResigning(db);
    const facts = activityFile
      ? importFacts(context, activityFile)
      : { records: 0, owedNegations: 0, unreadable: [] };
    const warnings = [...importVerdicts(context, activityFile)].filter((labeler) =>
      !context.labelers.includes(labeler)
    )
      .map(({ name, noun }) =>
        `There are labels on ${noun.many}, which stay as they are unless LABELERS includes ${name}`
      );
    if (added + facts.records + facts.owedNegations > 0) {
      for (const labeler of context.labelers) markAll(context, labeler, "import");
    }
    const changes = context.labelers.flatMap((labeler) =>
      whatIf(context, labeler, context.clock.wall()).changes
    );
    return { did: DID, labels: added, ...facts, changes, warnings };
  });
}

/** An unchanged orglabeler environment moves over by itself. */
export function importAtFirstStart(db: Database, config: Config): void {
  const { LABELS_DB_PATH: labels, ACTIVITY_DB_PATH: activity } = config;
  if (!existsSync(labels) || hasImported(db)) return;
  const log = logger("import");
  if (ledgerHead(db)) {
    return log.warn("LABELS_DB_PATH was not imported, because this database has labels of its own");
  }
  if (config.isLocalIdentity) {
    throw new UserError(`Set DID and SIGNING_KEY to those that wrote ${labels} (LABELS_DB_PATH)`);
  }
  const report = importDatabases(db, config, {
    labels,
    activity: existsSync(activity) ? activity : undefined,
  });
  log.info("Imported the older databases", {
    labels: report.labels,
    records: report.records,
    tierChanges: report.changes.length,
  });
  for (const warning of [...report.warnings, ...report.unreadable]) log.warn(warning);
}
