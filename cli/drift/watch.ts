import { Parser } from "htmlparser2";
import { inputName, readInput } from "@/cli/io/input.ts";
import { type Output, printNotice, report, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { sum } from "@/lib/drift/analysis/series.ts";
import { factChecksIn, type WatchInput } from "@/lib/drift/input/fact_checks.ts";
import { claimName } from "@/lib/drift/report/cluster_view.ts";
import { readWatches, type WatchReport } from "@/lib/drift/report/watch_view.ts";
import { readWatchInput, WATCHES_PER_COMMAND } from "@/lib/drift/watch/commands.ts";
import { readDocuments } from "@/lib/labelers/offline/documents.ts";
import { readFrom, type Source, writeTo } from "./database.ts";

type Options = Output & Source;

const LINKED_DATA = /<script\b[^>]{0,200}application\/ld\+json[^>]{0,200}>([^]*?)<\/script/gi;

export async function runAdd(
  text: string,
  { url, publisher, rating, date, ...options }: Options & Omit<WatchInput, "text"> & { date?: string },
): Promise<void> {
  const [result] = await writeTo(options, "watch", [{
    claims: [{ text, url, publisher, rating, checkedAt: date }],
  }]);
  runList((result?.ids as number[])[0], options);
}

export async function runImport(file: string, options: Options): Promise<void> {
  const batches = await readFactChecks(file);
  const results = await writeTo(options, "watch", batches.map((claims) => ({ claims })));
  const total = batches.flat().length, added = sum(results.map(({ added }) => Number(added)));
  report(options, { total, added }, [
    `Of ${total} fact-checks, ${added} are newly watched. See drift watch list`,
  ]);
}

export async function runRemove(id: number, options: Options): Promise<void> {
  const [result] = await writeTo(options, "unwatch", [{ id }]);
  report(options, result, [`Watch ${id} is removed, and its posts will age out as others do`]);
}

export function runList(id: number | undefined, options: Options & { limit?: number }): void {
  const result = readFrom(options, (db) => readWatches(db, { id, limit: options.limit ?? 50, offset: 0 }));
  if (id !== undefined && result.watches.length === 0) throw new UserError(`There is no watch ${id}`);
  const more = id === undefined && result.total > result.watches.length
    ? [`${result.total} in all. Raise --limit for more`]
    : [];
  report(
    options,
    result,
    result.total === 0 ? ["No claim is watched"] : [...result.watches.flatMap(watchLines), ...more],
  );
}

function watchLines(
  { id, text, publisher, rating, checkedAt, matches }: WatchReport["watches"][0],
): string[] {
  const check = [publisher, rating, checkedAt?.slice(0, 10)].filter(Boolean).join(", ");
  const rows = matches.map((
    match,
  ) => [
    match.id,
    match.score.toFixed(2),
    match.posts,
    `${match.opposes ? "(opposes) " : ""}${excerpt(claimName(match))}`,
  ]);
  return [
    `Watch ${id}: ${excerpt(text, 120)}${check && ` (${check})`}`,
    ...(rows.length > 0
      ? table([["Cluster", "Match", "Posts", "Claim"], ...rows])
      : ["No cluster matches yet"]).map((line) => `  ${line}`),
  ];
}

/** The usable fact-checks of a JSON file or a saved web page, in batches. Each other one is named. */
export async function readFactChecks(file: string): Promise<WatchInput[][]> {
  const text = await readInput(file);
  const complain = (problem: string): [] => {
    printNotice(`${inputName(file)}: ${problem}`);
    Deno.exitCode = 1;
    return [];
  };
  const isPage = text.lines.find((line) => line.trim())?.trim().startsWith("<");
  const values = isPage
    ? [...text.lines.join("\n").matchAll(LINKED_DATA)].map(([, json = ""], at) =>
      parseOr(json, null) ?? complain(`JSON-LD block ${at + 1} is not valid JSON`)
    )
    : [...readDocuments(text)].map((document) =>
      "value" in document ? document.value : complain(`line ${document.line}: ${document.problem}`)
    );
  const usable = factChecksIn(values).flatMap((found, at) => {
    const claim = isPage ? { ...found, text: withoutEscapes(found.text) } : found;
    const problem = readWatchInput(claim);
    return typeof problem === "string" ? complain(`fact-check ${at + 1}: ${problem}`) : claim;
  });
  if (usable.length === 0) {
    throw new UserError(`${inputName(file)}: No ClaimReview with a usable claimReviewed was found`);
  }
  return [...Map.groupBy(usable, (_, at) => Math.floor(at / WATCHES_PER_COMMAND)).values()];
}

/** Publishing tools escape a claim for HTML even inside a script, where nothing undoes that. */
function withoutEscapes(text: string): string {
  let plain = "";
  new Parser({ ontext: (part) => void (plain += part) }).end(text.replaceAll("<", "&lt;"));
  return plain;
}
