import { inputName, readInput } from "@/cli/io/input.ts";
import { print, printJson, printNotice, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { withProgress } from "@/lib/base/progress.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { adviceFor } from "@/lib/labelers/contract/rubric.ts";
import { RecordSet, type Scored } from "@/lib/labelers/offline/record_set.ts";
import { summarize } from "@/lib/labelers/offline/summary.ts";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";

export async function run(files: string[], options: { json?: boolean }): Promise<void> {
  const rules = loadRules(readEnvironment());
  const records = new RecordSet();
  for (const file of new Set(files)) {
    for (const problem of await addFile(records, file)) {
      printNotice(problem);
      Deno.exitCode = 1;
    }
  }

  const { scored, unscored } = records.score(rules, Date.now());
  for (const item of withProgress("Writing results", scored)) {
    if (options.json) printJson(summarize(item));
    else print(...report(item, rules), "");
  }
  if (records.skipped > 0) printNotice(`Skipped, as no labeler reads their collection: ${records.skipped}`);
  if (unscored.length > 0) {
    printNotice(`Not scored, as they have a profile but no organization record: ${unscored.length}`);
  }
  if (scored.length === 0) printNotice("Nothing was scored");
  else if (!options.json) {
    printNotice("Scored offline: websites are taken to answer, and no PDS bonus is counted");
  }
  for (const [{ noun, tiers }, items] of Map.groupBy(scored, ({ labeler }) => labeler)) {
    const byTier = Map.groupBy(items, ({ judgement }) => judgement.verdict.tier);
    const counts = tiers.filter(({ value }) => byTier.has(value))
      .map(({ value }) => `${byTier.get(value)?.length} ${value}`);
    printNotice(`${items.length} ${items.length === 1 ? noun.one : noun.many}: ${counts.join(", ")}`);
  }
}

async function addFile(records: RecordSet, file: string): Promise<string[]> {
  try {
    return records.addText(await readInput(file)).map(({ line, item, message }) =>
      `${inputName(file)}: line ${line}${item ? `, item ${item}` : ""}: ${message}`
    );
  } catch (error) {
    if (error instanceof UserError) return [error.message];
    throw error;
  }
}

function report({ labeler, subject, judgement: { name, verdict } }: Scored, rules: Rules): string[] {
  const criteria = labeler.criteria(rules);
  const advice = new Map(adviceFor(criteria, verdict.breakdown).map(({ key, text }) => [key, text]));
  const rows = criteria.map((
    { key, title, points },
  ) => [title, verdict.breakdown[key] ?? 0, points < 0 ? "" : `of ${points}`, advice.get(key) ?? ""]);
  return [
    `${excerpt(name)}: ${verdict.tier}, ${verdict.score} points`,
    ...[
      subject,
      ...verdict.signals.map(({ message }) => `Test signal: ${message}`),
      ...verdict.notes.map(({ message }) => `Note: ${message}`),
      ...table(rows),
    ].map((line) => `  ${line}`),
  ];
}
