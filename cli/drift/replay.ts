import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { inputName, userPath } from "@/cli/io/input.ts";
import { type Output, print, printJson, printNotice, table } from "@/cli/io/terminal.ts";
import { commandLine } from "@/lib/base/advice.ts";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { syncFile } from "@/lib/base/files.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { type Finding, Replay } from "@/lib/drift/archive/replay.ts";
import { SortedRows } from "@/lib/drift/archive/sorted_rows.ts";
import type { TableOptions } from "@/lib/drift/input/table.ts";
import { type DriftReport, readReport } from "@/lib/drift/report/report.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { WATCH_COMMANDS } from "@/lib/drift/watch/commands.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import type { SourceEvent } from "@/lib/protocol/events/events.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { readArchive } from "./archive_items.ts";
import { ArchiveText } from "./archive_text.ts";
import { summaryLines } from "./report.ts";
import { readFactChecks } from "./watch.ts";

export interface ReplayOptions extends Output, TableOptions {
  keep?: string;
  watch?: string;
  encoding?: string;
  top?: number;
}

const BATCH = 2000;
const MOST_PROBLEMS_NAMED = 100;

export async function run(file: string, options: ReplayOptions): Promise<void> {
  const settings = driftSettingsOf(loadSettings(readEnvironment()));
  const watched = options.watch === undefined ? [] : await readFactChecks(options.watch);
  using folder = scratchFolder(options.keep);
  const draft = join(folder.path, "archive.db");
  let result: DriftReport & { findings: Finding[] };
  {
    using db = openForWriting(draft);
    // An interrupted replay is thrown away, so nothing needs to survive a crash until the end.
    db.exec("PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY; PRAGMA cache_size = -128000");
    for (const claims of watched) db.transaction(() => WATCH_COMMANDS.watch(db, { claims }, Date.now()));
    const findings = await feed(new Replay(db, settings), new ArchiveText(file, options.encoding), options);
    result = { ...readReport(db, settings, { top: options.top ?? 20 }, Date.now()), findings };
  }
  if (options.keep !== undefined) {
    syncFile(draft);
    Deno.renameSync(draft, userPath(options.keep));
    printNotice(
      `Kept ${options.keep}. Open it with --db, as in: ${commandLine("drift summary")} --db ${options.keep}`,
    );
  }
  if (options.json) return printJson(result);
  print(...summaryLines(result), `Findings: ${result.findings.length}`);
  for (const line of table(result.findings.map(({ subject, rules }) => [subject, rules.join(", ")]))) {
    print(line);
  }
}

async function feed(replay: Replay, text: ArchiveText, options: TableOptions): Promise<Finding[]> {
  using rows = new SortedRows(`${replay.db.path}.rows`);
  const progress = progressLine();
  let batch: SourceEvent[] = [], read = 0, problems = 0, repeats = 0, warnings = 0;
  for await (const item of readArchive(text, options)) {
    if ("warning" in item) {
      if (++warnings <= MOST_PROBLEMS_NAMED) {
        printNotice(`${inputName(text.path)}: line ${item.line}: ${item.warning}`);
      }
      continue;
    }
    if ("event" in item) batch.push(item.event);
    else if ("row" in item) repeats += Number(!rows.add(item.row));
    else {
      if (++problems <= MOST_PROBLEMS_NAMED) {
        printNotice(`${inputName(text.path)}: line ${item.line}: ${item.problem}`);
      }
      batch.push({ kind: "unusable", reason: item.problem, did: null, payload: "" });
      Deno.exitCode = 1;
    }
    if (++read % BATCH > 0) continue;
    replay.apply(batch);
    batch = [];
    progress("Read", read, text.shareRead);
  }
  replay.apply(batch);
  replay.noteRepeats(repeats);
  if (problems > MOST_PROBLEMS_NAMED) {
    printNotice(`${problems - MOST_PROBLEMS_NAMED} more lines could not be read`);
  }
  if (warnings > MOST_PROBLEMS_NAMED) {
    printNotice(`${warnings - MOST_PROBLEMS_NAMED} more lines may have been misread`);
  }
  if (read === problems) throw new UserError(`${inputName(text.path)}: No post or event could be read`);

  let filed = 0;
  for (const events of rows.batches()) {
    replay.apply(events);
    progress("Clustered", filed += events.length, filed / rows.count);
  }
  return replay.finish({ isStream: rows.count === 0 });
}

/** Says how far the work is, now and then, so that a short run says nothing. */
function progressLine(): (verb: string, count: number, share: number | undefined) => void {
  let saidAt = performance.now();
  return (verb, count, share) => {
    if (performance.now() - saidAt < 2 * SECOND) return;
    saidAt = performance.now();
    printNotice(
      `${verb} ${count.toLocaleString("en")}${share === undefined ? "" : ` (${Math.floor(100 * share)}%)`}`,
    );
  };
}

/** Beside the file to keep, so that it can be renamed into place once it is whole. */
function scratchFolder(keep: string | undefined): Disposable & { path: string } {
  const dir = keep === undefined ? undefined : dirname(userPath(keep));
  if (keep !== undefined && existsSync(userPath(keep))) {
    throw new UserError(`${keep} exists already. Remove it, or choose another name`);
  }
  try {
    if (dir) Deno.mkdirSync(dir, { recursive: true });
    const path = Deno.makeTempDirSync({ dir, prefix: "assay-replay-" });
    return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
  } catch (error) {
    throw new UserError(`${keep ?? "A temporary database"} cannot be written: ${describeError(error)}`);
  }
}
