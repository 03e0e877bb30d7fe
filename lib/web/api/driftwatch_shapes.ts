/** Decisions and labels in the shapes that Driftwatch's clients read. */
import { isoTime } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Withheld } from "@/lib/store/decisions/withheld.ts";
import type { ReceiptBundle } from "@/lib/store/ledger/read.ts";
import type { Receipt } from "@/lib/store/ledger/receipt.ts";

export function decisionShape({ receipt, inputs, hash }: ReceiptBundle): JsonObject {
  return {
    decision_id: String(receipt.id),
    created_at: receipt.decidedAt,
    subject_uri: receipt.subject,
    root_uri: receipt.subject,
    label: receipt.tier,
    rule_id: receipt.ruleId,
    fingerprint_version: `v${receipt.ruleVersion}`,
    inputs,
    evidence_hashes: receipt.inputsHash ? [receipt.inputsHash] : [],
    decision_trace: {
      labeler: receipt.labeler,
      cause: receipt.cause,
      verdict: receipt.verdict,
      reason: receipt.reason,
    },
    config_hash: receipt.configHash,
    status: receipt.status === "published" ? "committed" : receipt.status,
    receipt_hash: hash,
  };
}

export function quarantineShape(entry: Withheld): JsonObject {
  const { subject, tier, ruleId, verdict, receiptId } = entry;
  return {
    emit_id: String(entry.id),
    created_at: isoTime(entry.createdAt),
    emit_mode: entry.state,
    emit_status: "suppressed",
    emit_reason: entry.reason,
    payload: {
      subject_uri: subject,
      label: tier,
      rule_id: ruleId,
      score: verdict.score,
      reasons: messagesOf(verdict.signals),
      receipt_id: receiptId,
    },
  };
}

/** Each label that a URI has had, with the time at which it was negated or runs out. */
export function labelShapes(uri: string, newestFirst: Receipt[]): JsonObject[] {
  const labels = newestFirst.toReversed().flatMap((receipt) => receipt.labels).filter((label) =>
    label.uri === uri
  );
  return labels.flatMap(({ src, val, cts, exp, neg }, index) => {
    const end = labels.slice(index + 1).find((later) => later.val === val)?.cts ??
      (exp && Date.parse(exp) <= Date.now() ? exp : null);
    return neg ? [] : [{ labeler_did: src, label: val, ctime: cts, expired_at: end }];
  });
}
