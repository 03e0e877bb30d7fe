/** Fills the form on `/check` from the records of a published decision. */
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import { bodyOfForm, previewScores } from "@/lib/web/api/preview.ts";
import { standingInputs } from "@/lib/web/api/subject_view.ts";
import { publicSubject } from "@/lib/web/api/visibility.ts";

export interface Published {
  subject: string;
  name: string;
  score: number;
  mode: string;
  values: Record<string, string>;
}

export function loadPublished({ db, config }: Service, given: string): Published | { problem: string } {
  const { labeler, subject } = CATALOG.locate(resolveReference(db, given) ?? "") ?? {};
  const found = labeler && subject && labeler.scope !== "stream" && publicSubject(db, labeler, subject);
  if (!found) {
    return {
      problem:
        "Nothing has a published label under that handle or address. Check its spelling, or fill in the form.",
    };
  }
  const records = standingInputs(db, found, config)?.facts.records ?? [];
  if (records.length === 0) {
    return { problem: "The records behind its label are not held here. Fill in the form instead." };
  }
  const about = { subject, name: found.name, score: found.verdict.score };
  const json = JSON.stringify(records.map(({ uri, value }) => ({ uri, value })), null, 2);
  const pasted = { ...about, mode: "paste", values: { json } };
  const values = labeler.form?.valuesOf?.(records, config);
  if (!values) return pasted;
  // The fields are simpler than the records. Where that would change the verdict, the records are given as they are.
  const filled = { ...about, mode: labeler.name, values };
  const verdictOf = ({ mode, values }: Published): string =>
    JSON.stringify(
      previewScores(bodyOfForm(mode, values), config).results.map(({ tier, breakdown }) => [tier, breakdown]),
    );
  return verdictOf(filled) === verdictOf(pasted) ? filled : pasted;
}
