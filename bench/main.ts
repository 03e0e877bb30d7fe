import { Command } from "commander";
import { print, table } from "@/cli/io/terminal.ts";
import { measureDrift } from "./drift.ts";
import { printDay } from "./drift_day.ts";
import { measureLabeler } from "./labeler.ts";
import { measureLargeRecords } from "./large_records.ts";
import { measurePeer } from "./peer.ts";

const program = new Command("bench").argument(
  "[part]",
  "labeler, records, drift or day; all but day by default",
)
  .option("--scale <share>", "run at this share of the full sizes", Number, 1).parse(Deno.args, {
    from: "user",
  });
const [part] = program.args;
const runs = (name: string): boolean => (part ?? name) === name;
const sized = (size: number): number => Math.round(size * program.opts().scale);
const rounded = (value: number): number => Number(value.toPrecision(3));

function printSideBySide(title: string, sizes: number[], results: Record<string, number>[]): void {
  const rows = Object.keys(results[0]).map((key) => [key, ...results.map((result) => rounded(result[key]))]);
  print("", ...table([[title, ...sizes], ...rows]));
}

if (runs("labeler")) {
  const sizes = [20_000, 200_000].map(sized);
  const results = await Array.fromAsync(sizes, measureLabeler);
  printSideBySide("Organizations", sizes, results);
  const [assay, peer] = [results[1], await measurePeer(sizes[1])];
  const row = (name: string, key: string, better: "higher" | "lower"): (string | number)[] => {
    const ratio = better === "higher" ? assay[key] / peer[key] : peer[key] / assay[key];
    return [name, rounded(assay[key]), rounded(peer[key]), `${rounded(ratio)}×`];
  };
  print(
    "",
    ...table([
      [`At ${sizes[1]} labels`, "Assay", "Peer", "Ratio"],
      row("New labels a second", "createdPerSecond", "higher"),
      row("Exact query, ms", "queryMs", "lower"),
      row("Replay's first frame, ms", "firstFrameMs", "lower"),
      row("Replay, labels a second", "perSecond", "higher"),
      ["Replay's memory growth, MB", rounded(assay.growthMb), rounded(peer.growthMb)],
    ]),
  );
}

if (runs("records")) print("", ...table(await measureLargeRecords()));

if (runs("drift")) {
  const sizes = [50_000, 500_000].map(sized);
  printSideBySide("Posts", sizes, await Array.fromAsync(sizes, measureDrift));
}

if (part === "day") printDay([1, 6, 24].map((hours) => hours * program.opts().scale));
