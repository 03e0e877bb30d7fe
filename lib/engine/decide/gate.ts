/** Decides whether a change of label may be published now. */
import { HOUR } from "@/lib/base/clock.ts";
import { logger } from "@/lib/base/log.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { countSubjects } from "@/lib/store/decisions/subjects.ts";
import {
  countWithheld,
  listWithheld,
  moveWithheld,
  type Withheld,
  type WithheldState,
} from "@/lib/store/decisions/withheld.ts";
import type { Cause } from "@/lib/store/facts/due.ts";

const SMALLEST_MASS_CHANGE = 50;
/** A backfill, and the first look-ups that follow it, report what was already there. They spend no budget. */
const BUDGETED_CAUSES: readonly Cause[] = ["record", "lookalikes", "rules", "url-lost", "recheck", "time"];

export interface Proposal {
  labeler: Labeler;
  ruleIds: string[];
  cause: Cause;
  /** It would replace a tier that Assay published. */
  changesTier: boolean;
  /** The entry that is already withheld for this same tier. */
  held: Withheld | undefined;
}

export interface Hold {
  state: Extract<WithheldState, "detect-only" | "quarantine" | "rejected" | "staged">;
  reason: string;
}

/** Returns why the change must wait, or `undefined` to publish it. */
export function gate(context: EngineContext, proposal: Proposal): Hold | undefined {
  const { held, cause, changesTier } = proposal;
  if (held?.state === "released") return undefined;
  if (held?.state === "rejected") return { state: "rejected", reason: held.reason };
  const mode = emitModeOf(context.config, proposal.labeler);
  if (held?.state === "quarantine" && held.reason !== "emit-mode") {
    return { state: "quarantine", reason: held.reason };
  }
  if (mode !== "emit") return { state: mode, reason: "emit-mode" };
  if (held?.reason === "emit-mode") return undefined;
  if (held?.state === "tripped") return { state: "quarantine", reason: "mass-change" };
  if (held?.state === "staged" || (!held && changesTier && cause === "rules")) {
    return { state: "staged", reason: "rescore" };
  }
  return BUDGETED_CAUSES.includes(cause) ? spendBudgets(context, proposal) : undefined;
}

/** Once a rescore has seen every subject, its changes go out together or are quarantined together. */
export function settleStaged(context: EngineContext): void {
  const { db, due, labelers } = context;
  if (listWithheld(db, { state: "staged" }, 1).length === 0 || due.hasWaiting("rules")) return;
  for (const { name: labeler } of labelers) {
    const changes = countWithheld(db, { state: "staged", labeler });
    const isMass = changes > massChangeLimit(context, labeler);
    if (isMass) {
      logger("gate").warn(
        "A rule change would alter many labels, so they were quarantined. See deno task quarantine list",
        { labeler, changes },
      );
    }
    for (
      const { subject } of moveWithheld(db, { state: "staged", labeler }, isMass ? "tripped" : "cleared")
    ) {
      due.mark({ labeler, subject, cause: "rules" });
    }
  }
}

/** The most labels that may change for a reason that lies outside their records. */
function massChangeLimit({ db, config }: EngineContext, labeler: string): number {
  return Math.max(
    SMALLEST_MASS_CHANGE - 1,
    Math.floor(config.LABELER_MASS_CHANGE_SHARE * countSubjects(db, labeler)),
  );
}

function spendBudgets(
  context: EngineContext,
  { labeler, ruleIds, cause, changesTier }: Proposal,
): Hold | undefined {
  const { db, config, clock } = context;
  const budgets = ruleIds.flatMap((rule) => {
    const limit = config.LABELER_RULE_BUDGETS[rule];
    return limit === undefined ? [] : [{ name: `budget:${rule}`, limit }];
  });
  // Many live sites that die together are more likely our own network's fault than theirs.
  if (cause === "url-lost" && changesTier) {
    budgets.push({ name: "mass-change", limit: massChangeLimit(context, labeler.name) });
  }

  const now = clock.wall();
  for (const { name, limit } of budgets) {
    db.run(
      "DELETE FROM budget_uses WHERE budget = ? AND used_at <= ?",
      name,
      now - config.LABELER_RULE_BUDGET_WINDOW_HOURS * HOUR,
    );
    const used = db.value<number>("SELECT count(*) FROM budget_uses WHERE budget = ?", name) ?? 0;
    if (used >= limit) return { state: "quarantine", reason: name };
  }
  for (const { name } of budgets) {
    db.run("INSERT INTO budget_uses (budget, used_at) VALUES (?, ?)", name, now);
  }
  return undefined;
}
