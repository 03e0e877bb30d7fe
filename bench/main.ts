import { Command } from "commander";
import { print, table } from "@/cli/io/terminal.ts";
import { measureChecked } from "./checked.ts";
import { measureDrift } from "./drift.ts";
import { printDay } from "./drift_day.ts";
import { measureLabeler } from "./labeler.ts";
import { measureLargeRecords } from "./large_records.ts";
import { mediansOf } from "./measure.ts";
import { measurePeer } from "./peer.ts";

const program = new Command("bench").argument(
  "[part]",
  "labeler, checks, records, drift or day; all but day by default",
)
  .option("--scale <share>", "run at this share of the full sizes", Number, 1)
  .option("--runs <count>", "give the median of this many runs", Number, 3).parse(Deno.args, {
    from: "user",
  });
const [part] = program.args;
const runs = (name: string): boolean => (part ?? name) === name;
const sized = (size: number): number => Math.round(size * program.opts().scale);
const rounded = (value: number = NaN): number => Number(value.toPrecision(3));
const medians = (
  measure: (size: number) => Promise<Record<string, number>>,
  sizes: number[],
): Promise<Record<string, number>[]> =>
  Array.fromAsync(sizes, (size) => mediansOf(program.opts().runs, () => measure(size)));

function printSideBySide(title: string, sizes: number[], results: Record<string, number>[]): void {
  const rows = Object.keys(results[0] ?? {}).map((
    key,
  ) => [key, ...results.map((result) => rounded(result[key]))]);
  print("", ...table([[title, ...sizes], ...rows]));
}

if (runs("labeler")) {
  const sizes = [20_000, 200_000].map(sized);
  const results = await medians(measureLabeler, sizes);
  printSideBySide("Organizations", sizes, results);
  const [[, large], [peer]] = [results, await medians(measurePeer, sizes.slice(1))];
  const row = (name: string, key: string): (string | number)[] => {
    const [ours, theirs] = [large?.[key] ?? NaN, peer?.[key] ?? NaN];
    return [name, rounded(ours), rounded(theirs), `${rounded(ours / theirs)}×`];
  };
  print(
    "",
    ...table([
      [`At ${sizes[1]} labels`, "Assay", "Peer", "Assay to peer"],
      row("Exact query, ms", "queryMs"),
      row("Replay's first frame, ms", "firstFrameMs"),
      row("Replay, labels a second", "perSecond"),
      row("Replay's memory growth, MB", "growthMb"),
      row("Resident memory when idle, MB", "idleMb"),
      row("Resident memory at its peak, MB", "peakMb"),
    ]),
  );
}

if (runs("checks")) {
  const sizes = [sized(20_000)];
  printSideBySide("With every look-up", sizes, await medians(measureChecked, sizes));
}

if (runs("records")) print("", ...table(await measureLargeRecords()));

if (runs("drift")) {
  const sizes = [50_000, 500_000].map(sized);
  printSideBySide("Posts", sizes, await medians(measureDrift, sizes));
}

if (part === "day") printDay([1, 6, 24].map((hours) => hours * program.opts().scale));
