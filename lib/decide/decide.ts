import { isDeepStrictEqual } from "node:util";
import { isoTime } from "@/lib/clock.ts";
import type { Account } from "@/lib/facts/accounts.ts";
import type { Cause } from "@/lib/facts/due.ts";
import type { Facts, Judgement, Labeler } from "@/lib/judge/labeler.ts";
import { newestLabels } from "@/lib/labels/log.ts";
import { recordDecision } from "@/lib/ledger/ledger.ts";
import { seal } from "@/lib/ledger/receipt.ts";
import type { Database } from "@/lib/store/database.ts";
import { labelChanges } from "./label_changes.ts";
import { removeSubject, saveSubject, type Subject } from "./subjects.ts";

export interface Case {
  labeler: Labeler;
  facts: Facts;
  account: Account;
  /** The verdict in force, if there is one. */
  before: Subject | undefined;
  judgement: Judgement | null;
  cause: Cause;
  now: number;
}

/** Acts on a judgement inside the caller's transaction. An unchanged verdict gets no receipt and no label. */
export function decide(db: Database, issuer: { did: string; configHash: string }, matter: Case): void {
  const { labeler, facts, account, before, judgement, now } = matter;
  const key = { labeler: labeler.name, subject: facts.subject };
  const uris = new Set([...before?.labelUris ?? [], ...judgement?.labelUris ?? []]);
  const labels = labelChanges([...uris].flatMap((uri) => newestLabels(db, issuer.did, uri)), {
    src: issuer.did,
    exclusive: labeler.tiers.map(({ value }) => value),
    val: judgement?.verdict.tier ?? null,
    uris: judgement?.labelUris ?? [],
  }, now);

  const verdict = judgement && seal(judgement.verdict);
  const isChange = labels.length > 0 || before?.imported ||
    !isDeepStrictEqual(verdict, before ? seal(before.verdict) : null);
  if (isChange) {
    recordDecision(db, {
      ...key,
      ruleVersion: labeler.ruleVersion,
      configHash: issuer.configHash,
      inputs: facts,
      decidedAt: isoTime(now),
      cause: matter.cause,
      verdict,
      labels,
    });
  }

  if (!judgement) return removeSubject(db, key);
  const labeledAt = before && (!isChange || (before.imported && labels.length === 0))
    ? before.labeledAt
    : now;
  saveSubject(
    db,
    { ...key, ...judgement, labeledAt, classification: facts.classification, imported: false },
    { account, isNew: !before },
  );
}
