import { hashOf } from "@/lib/base/hash.ts";
import type { EngineContext, ReadContext } from "@/lib/engine/context/context.ts";
import { alone } from "@/lib/engine/context/isolation.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { type Labeler, recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { subjectsOfAccount, subjectsOfLabeler } from "@/lib/store/decisions/subjects.ts";
import { withheldOfAccount, withheldOfLabeler } from "@/lib/store/decisions/withheld.ts";
import type { Cause, MarkOptions } from "@/lib/store/facts/due.ts";
import { recomputeTemplates } from "@/lib/store/facts/records.ts";
import { listUnsureLabels, recentRestore } from "@/lib/store/labels/restored.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, removeMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";
import { subjectsInRecords } from "./gather.ts";

export function markAccount(
  { db, due, labelers }: EngineContext,
  did: string,
  cause: Cause,
  options?: MarkOptions,
): void {
  for (const labeler of recordLabelers(labelers)) {
    for (const subject of subjectsInRecords(db, labeler, did)) {
      due.mark({ labeler: labeler.name, subject, cause }, options);
    }
  }
  for (const { labeler, subject } of listUnsureLabels(db, did)) {
    due.mark({ labeler, subject, cause }, options);
  }
}

/** A labeler that is switched off changes its labels only when their account is deleted. */
export function markDeletedAccount({ db, due, labelers, clock }: EngineContext, did: string): void {
  // It may have been labelled since the backup, in a database that is lost.
  const unknown = recentRestore(db, clock.wall()) ? labelers.filter(({ scope }) => scope === "account") : [];
  const keys = [
    ...subjectsOfAccount(db, did),
    ...withheldOfAccount(db, did),
    ...listUnsureLabels(db, did),
    ...unknown.map(({ name }) => ({ labeler: name, subject: did })),
  ];
  for (const { labeler, subject } of keys) due.mark({ labeler, subject, cause: "account-deleted" });
}

/** Those that have a verdict, and those still waiting for one. */
export function allSubjects(db: Database, labeler: Labeler): Set<string> {
  return subjectsInRecords(db, labeler).union(
    new Set([
      ...subjectsOfLabeler(db, labeler.name),
      ...withheldOfLabeler(db, labeler.name),
      ...listUnsureLabels(db).filter((unsure) => unsure.labeler === labeler.name).map(({ subject }) =>
        subject
      ),
    ]),
  );
}

export function markAll({ db, due }: EngineContext, labeler: Labeler, cause: Cause): number {
  const subjects = allSubjects(db, labeler);
  for (const subject of subjects) due.mark({ labeler: labeler.name, subject, cause });
  return subjects.size;
}

/** Covers the rules, and the settings that decide which facts are gathered. */
function rulesMark({ config, catalog }: ReadContext, labeler: Labeler): string {
  const gathering = [
    config.URL_ENRICHMENT_ENABLED,
    config.URL_CHECK_MAX_URLS_PER_DID,
    !!config.HF_TOKEN,
    config.HF_MODEL,
  ];
  return hashOf([labeler.ruleVersion, catalog.rulesOf(config), gathering]);
}

/** Which settings differ from those that the database was last run with. */
export function changedSettings(context: ReadContext): { rules: boolean; emitMode: boolean } {
  const { db, config, catalog } = context;
  const differs = (key: string, value: string): boolean => (readMeta(db, key) ?? value) !== value;
  const labelers = catalog.enabled(config);
  return {
    rules: differs("labelers", config.LABELERS.toSorted().join()) ||
      labelers.some((labeler) => differs(`rules:${labeler.name}`, rulesMark(context, labeler))),
    emitMode: labelers.some((labeler) => differs(`emit_mode:${labeler.name}`, emitModeOf(config, labeler))),
  };
}

export function markAllIfRulesChanged(context: EngineContext): void {
  const { db } = context;
  for (const labeler of context.catalog.all) {
    // One that is switched off has all to catch up on when it is switched on again.
    if (!context.labelers.includes(labeler)) {
      removeMeta(db, `rules:${labeler.name}`);
      continue;
    }
    if (!writeMeta(db, `rules:${labeler.name}`, rulesMark(context, labeler))) continue;
    const { templates, mainCollection } = labeler;
    if (templates) {
      recomputeTemplates(
        db,
        mainCollection,
        (record) => alone(context, () => templates.keyOf(record), () => null),
      );
    }
    markAll(context, labeler, "rules");
  }
}

/** Changing to `emit` publishes what is current, and changing between the other modes moves it. */
export function markWithheldIfModeChanged({ db, due, config, labelers }: EngineContext): void {
  for (const labeler of labelers) {
    const { name } = labeler;
    if (!writeMeta(db, `emit_mode:${name}`, emitModeOf(config, labeler))) continue;
    for (const subject of withheldOfLabeler(db, name)) due.mark({ labeler: name, subject, cause: "release" });
  }
}
