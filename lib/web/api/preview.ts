import { HttpError } from "@/lib/base/errors.ts";
import { decodeText } from "@/lib/base/text/decode.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { FormValues } from "@/lib/labelers/contract/labeler.ts";
import { type Problem, RecordSet } from "@/lib/labelers/offline/record_set.ts";
import { explain, type Explanation } from "@/lib/labelers/offline/summary.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";

const MAX_PREVIEW_RECORDS = 200;
const MAX_LINES = 20_000;

export interface ScorePreview {
  results: Explanation[];
  problems: Problem[];
  /** Accounts that have a profile but no organization record. */
  unscored: string[];
}

/** Stores nothing and fetches nothing. */
export function previewScores(body: Uint8Array, rules: Rules): ScorePreview {
  const text = decodeText(body);
  if (text.lines.length > MAX_LINES) throw new HttpError(413, `The body has more than ${MAX_LINES} lines`);
  const records = new RecordSet();
  const problems = records.addText(text, { mostProblems: 20 });
  if (records.size > MAX_PREVIEW_RECORDS) {
    throw new HttpError(413, `Send at most ${MAX_PREVIEW_RECORDS} records at a time`);
  }
  const { scored, unscored } = records.score(rules, Date.now());
  return { results: scored.map((item) => explain(item, rules)), problems, unscored };
}

/** What a form on `/check` stands for: its labeler's records, or else whatever was pasted. */
export function bodyOfForm(mode: string, values: FormValues): Uint8Array {
  const form = CATALOG.named(mode)?.form;
  return new TextEncoder().encode(form ? JSON.stringify(form.recordsOf(values)) : values.json ?? "");
}
