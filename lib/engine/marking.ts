import { subjectsOfAccount, subjectsOfLabeler } from "@/lib/decide/subjects.ts";
import type { Cause } from "@/lib/facts/due.ts";
import { subjectsInRecords } from "@/lib/facts/gather.ts";
import { recomputeTemplates } from "@/lib/facts/records.ts";
import type { Labeler } from "@/lib/judge/labeler.ts";
import { hashOf } from "@/lib/ledger/hash.ts";
import type { Database } from "@/lib/store/database.ts";
import { writeMeta } from "@/lib/store/meta.ts";
import type { EngineContext } from "./context.ts";

/** A labeler that is switched off changes its labels only when their account is deleted. */
export function markAccount({ db, due, labelers }: EngineContext, did: string, cause: Cause): void {
  for (const { labeler, subject } of subjectsOfAccount(db, did)) {
    if (cause === "account-deleted") due.mark({ labeler, subject, cause });
  }
  for (const labeler of labelers) {
    for (const subject of subjectsInRecords(db, labeler, did)) {
      due.mark({ labeler: labeler.name, subject, cause });
    }
  }
}

/** Those that have a verdict, and those still waiting for one. */
export function allSubjects(db: Database, labeler: Labeler): Set<string> {
  return subjectsInRecords(db, labeler).union(new Set(subjectsOfLabeler(db, labeler.name)));
}

export function markAll({ db, due }: EngineContext, labeler: Labeler, cause: Cause): number {
  const subjects = allSubjects(db, labeler);
  for (const subject of subjects) due.mark({ labeler: labeler.name, subject, cause });
  return subjects.size;
}

/** Covers the rules, and the settings that decide which facts are gathered. */
export function markAllIfRulesChanged(context: EngineContext): void {
  const { db, config, configHash } = context;
  const gathering = [
    config.URL_ENRICHMENT_ENABLED,
    config.URL_CHECK_MAX_URLS_PER_DID,
    !!config.HF_TOKEN,
    config.HF_MODEL,
  ];
  for (const labeler of context.labelers) {
    if (!writeMeta(db, `rules:${labeler.name}`, hashOf([labeler.ruleVersion, configHash, gathering]))) {
      continue;
    }
    if (labeler.templates) recomputeTemplates(db, labeler.mainCollection, labeler.templates.keyOf);
    markAll(context, labeler, "rules");
  }
}
