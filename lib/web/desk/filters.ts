/** The desk's filters, read from a query. The pages and the admin API take the same ones. */
import { chooseName, readDid, readQuarantineFilter, readUri, recall } from "@/lib/engine/commands/inputs.ts";
import { pinnableTiers } from "@/lib/engine/commands/pins.ts";
import { ASSEMBLY, CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { ACTION_NAMES, type ActionFilter } from "@/lib/store/decisions/actions.ts";
import type { PinFilter } from "@/lib/store/decisions/overrides.ts";
import { REPORT_KINDS, REPORT_STATES, type ReportFilter } from "@/lib/store/decisions/reports.ts";
import type { WithheldFilter } from "@/lib/store/decisions/withheld.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** A field that was left empty filters nothing. */
function given<T>(query: URLSearchParams, name: string, read: (text: string) => T): T | undefined {
  const text = query.get(name)?.trim();
  return text ? read(text) : undefined;
}

/** An account stands for its records too. */
function subjectIn(db: Database, query: URLSearchParams): { did?: string; subject?: string } {
  const uri = given(query, "subject", (text) => readUri(db, recall(db, text)));
  const subject = uri && (CATALOG.locate(uri)?.subject ?? uri);
  return subject?.startsWith("did:") ? { did: subject } : { subject };
}

export function reportFilter(db: Database, query: URLSearchParams): ReportFilter {
  const { did, subject: about } = subjectIn(db, query);
  return {
    state: given(query, "state", (text) => chooseName(text, REPORT_STATES, "state")) ??
      (query.get("all") === "true" ? "all" : "open"),
    kind: given(query, "kind", (text) => chooseName(text, REPORT_KINDS, "kind")),
    about,
    did,
  };
}

export function quarantineFilter(db: Database, query: URLSearchParams): WithheldFilter {
  const [labeler, ruleId, reason] = ["labeler", "ruleId", "reason"].map((name) => given(query, name, String));
  return readQuarantineFilter({ ...ASSEMBLY, db }, { labeler, ruleId, reason });
}

export function pinFilter(db: Database, query: URLSearchParams): PinFilter {
  return {
    tier: given(query, "tier", (text) => chooseName(text, CATALOG.all.flatMap(pinnableTiers), "tier")),
    did: given(query, "account", (text) => readDid(db, recall(db, text))),
  };
}

export function actionFilter(db: Database, query: URLSearchParams): ActionFilter {
  return {
    actor: given(query, "actor", (text) => resolveReference(db, recall(db, text)) ?? text),
    action: given(query, "action", (text) => chooseName(text, ACTION_NAMES, "action")),
    ...subjectIn(db, query),
  };
}
