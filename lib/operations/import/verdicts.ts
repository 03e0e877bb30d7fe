/** Gives each imported label a subject, so that it stays listed and can later be replaced or negated. */
import { isValidDid } from "@atproto/syntax";
import { parseOr } from "@/lib/base/json.ts";
import { withProgress } from "@/lib/base/progress.ts";
import { singleLine } from "@/lib/base/text/clean.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { trackAccount } from "@/lib/engine/facts/apply_record.ts";
import { gatherFacts } from "@/lib/engine/facts/gather.ts";
import { fallbackName, type Finding, type Labeler } from "@/lib/labelers/contract/labeler.ts";
import { shownName } from "@/lib/labelers/contract/records.ts";
import { LIKELY_TEST } from "@/lib/labelers/contract/rubric.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import type { Label } from "@/lib/protocol/labels/label.ts";
import { readSubject, saveSubject } from "@/lib/store/decisions/subjects.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { adoptClassification } from "@/lib/store/facts/classifications.ts";
import { activeLabelsOf } from "@/lib/store/labels/log.ts";
import { type LegacyFile, type LegacyRow, textOf, timeOf } from "./legacy_file.ts";

/** Returns the labelers that have active labels in the log. */
export function importVerdicts(context: EngineContext, activity: LegacyFile | undefined): Set<Labeler> {
  const rows = new Map(
    activity?.rows("activities").map((row) => [CATALOG.locate(textOf(row.uri))?.subject, row]),
  );
  const labelers = new Set<Labeler>();
  const tierLabels = activeLabelsOf(context.db, context.config.DID).filter(({ uri, val }) =>
    isValidDid(splitUri(uri).did) && CATALOG.ofUri(uri)?.tiers.some(({ value }) => value === val)
  );
  const bySubject = Map.groupBy(tierLabels, ({ uri }) => CATALOG.locate(uri)?.subject);
  for (const [subject = "", labels] of withProgress("Importing verdicts", bySubject)) {
    const labeler = CATALOG.ofUri(subject) as Labeler;
    labelers.add(labeler);
    importVerdict(context, labeler, subject, labels, rows.get(subject));
  }
  return labelers;
}

function importVerdict(
  context: EngineContext,
  labeler: Labeler,
  subject: string,
  labels: Label[],
  row: LegacyRow | undefined,
): void {
  const { db } = context;
  const key = { labeler: labeler.name, subject };
  const before = readSubject(db, key);
  if (before && !before.imported) return;
  const { did, collection } = splitUri(subject);
  // Where several tiers were left active, consumers read likely-test first.
  const label = labels.find(({ val }) => val === LIKELY_TEST) ?? labels.at(-1) as Label;
  const classification = row?.hf_label
    ? { label: textOf(row.hf_label), score: Number(row.hf_score) || 0 }
    : undefined;
  // The result is for the text that came with it, so the first rescore need not ask again.
  const asked = classification && gatherFacts(context, labeler, subject).unclassified;
  if (asked) adoptClassification(db, asked.textHash, classification);
  trackAccount(context, did, { needsListing: true });
  saveSubject(db, {
    ...key,
    uri: collection
      ? subject
      : textOf(row?.uri) || recordUri({ did, collection: labeler.mainCollection, rkey: "self" }),
    name: shownName({ name: singleLine(textOf(row?.title)) }) || fallbackName(subject),
    // With no row there is no score to show.
    unlisted: row === undefined,
    verdict: {
      tier: label.val,
      score: Math.round(Number(row?.score)) || 0,
      breakdown: parseOr(textOf(row?.breakdown), {}),
      signals: findingsOf(row?.test_signals),
      notes: findingsOf(row?.validation_notes),
    },
    labelUris: [...new Set(labels.map(({ uri }) => uri))],
    labeledAt: timeOf(row?.labeled_at) ?? timeOf(label.cts) ?? 0,
    reviewAt: null,
    classification,
    imported: true,
    decisionHash: "",
    receiptId: null,
  }, { account: readAccount(db, did), isNew: !before });
}

function findingsOf(json: LegacyRow[string]): Finding[] {
  return parseOr<unknown[]>(textOf(json), []).map((message) => ({
    code: "imported",
    field: "",
    text: "",
    message: String(message),
  }));
}
