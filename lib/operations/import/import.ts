import { existsSync } from "node:fs";
import { UserError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Config, LoadedSettings } from "@/lib/config/load.ts";
import { createContext } from "@/lib/engine/context/context.ts";
import { type TierChange, whatIf } from "@/lib/engine/decide/what_if.ts";
import { markAll } from "@/lib/engine/facts/marking.ts";
import { checkOwner, claimDatabase, ownerOf } from "@/lib/engine/ledger/ownership.ts";
import { Scribe } from "@/lib/engine/ledger/scribe.ts";
import { ASSEMBLY } from "@/lib/operations/assembly/assembly.ts";
import { createSigner } from "@/lib/protocol/labels/signer.ts";
import { ledgerHead } from "@/lib/store/ledger/ledger.ts";
import { readSealEnd, removeSeals } from "@/lib/store/ledger/sealed_rows.ts";
import { addTrusted, importLine, readTrusted } from "@/lib/store/ledger/trust_file.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { removeMeta } from "@/lib/store/sqlite/meta.ts";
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
export async function importDatabases(
  db: Database,
  settings: LoadedSettings,
  paths: { labels: string; activity?: string },
): Promise<ImportReport> {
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

  return await writeAs(db, { DID, SIGNING_KEY: settings.SIGNING_KEY }, () => {
    const context = createContext(db, { ...settings, DID }, ASSEMBLY);
    const added = importLabels(context, labelFile, labels);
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

/** With no key the import stays unsigned, and the trust file tells the next start that it may sign it. */
async function writeAs<T>(
  db: Database,
  { DID, SIGNING_KEY }: { DID: string; SIGNING_KEY?: string },
  work: () => T,
): Promise<T> {
  const owner = { DID, isLocalIdentity: false };
  if (SIGNING_KEY) {
    const signer = await createSigner(SIGNING_KEY);
    return (await Scribe.openAndWrite(db, { ...owner, signer }, Date.now(), work)).result;
  }
  const before = ledgerHead(db);
  if (before && (readSealEnd(db) || !readTrusted(db.path)?.includes(importLine(before)))) {
    throw new UserError(`${db.path} has a ledger already, so set SIGNING_KEY to add to it`);
  }
  const result = db.transaction(() => {
    removeSeals(db);
    checkOwner(db, owner);
    removeMeta(db, "did");
    claimDatabase(db, owner, Date.now());
    return work();
  });
  const head = ledgerHead(db);
  if (head) addTrusted(db.path, importLine(head));
  return result;
}

/** An unchanged orglabeler environment moves over by itself. */
export async function importAtFirstStart(db: Database, config: Config): Promise<void> {
  const { LABELS_DB_PATH: labels, ACTIVITY_DB_PATH: activity } = config;
  if (!existsSync(labels) || hasImported(db)) return;
  const log = logger("import");
  if (ledgerHead(db)) {
    return log.warn("LABELS_DB_PATH was not imported, because this database has labels of its own");
  }
  if (config.isLocalIdentity) {
    throw new UserError(`Set DID and SIGNING_KEY to those that wrote ${labels} (LABELS_DB_PATH)`);
  }
  const report = await importDatabases(db, config, {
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
