/** One cluster: its measures, wordings and corrections, or its posts. */
import { type Output, print, printJson, table } from "@/cli/io/terminal.ts";
import { UserError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { type ClusterDetail, readClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { readClusterPosts } from "@/lib/drift/report/cluster_posts.ts";
import { claimName } from "@/lib/drift/report/cluster_view.ts";
import { curvesCsv } from "@/lib/drift/report/csv.ts";
import { binText, MEASURES, readingsOf, resistanceText, timeText } from "@/lib/drift/report/measures.ts";
import { readCluster } from "@/lib/drift/store/clusters.ts";
import { readFrom, type Source } from "./database.ts";
import { deliver, type ViewOptions, windowOf } from "./report.ts";

const BARS = "▁▂▃▄▅▆▇█";

export async function runShow(id: number, options: ViewOptions & { csv?: boolean }): Promise<void> {
  const result = readFrom(options, (db) => readClusterDetail(db, id, Date.now(), windowOf(options)));
  if (!result) throw noSuchCluster(id);
  await deliver(options, {
    result,
    csv: options.csv ? curvesCsv([result]) : undefined,
    lines: detailLines(result),
  });
}

export function runPosts(id: number, options: Output & Source): void {
  readFrom(options, (db) => {
    if (!readCluster(db, id)) throw noSuchCluster(id);
    for (let after: number | null = 0; after !== null;) {
      const { posts, cursor } = readClusterPosts(db, id, { after, limit: 5000 });
      for (const post of posts) options.json ? printJson(post) : print(`${post.observedAt}  ${post.uri}`);
      after = cursor;
    }
  });
}

function noSuchCluster(id: number): UserError {
  return new UserError(`There is no cluster ${id}. Its posts may have been deleted or aged out`);
}

function detailLines(cluster: ClusterDetail): string[] {
  const { curve, wordings, corrections, related } = cluster;
  const section = (title: string, rows: (string | number)[][]): string[] =>
    rows.length > 0 ? ["", title, ...table(rows)] : [];
  const highest = Math.max(1, ...curve.counts.map((count) => count ?? 0));
  return [
    claimName(cluster),
    ...section("Measures", readingsOf(cluster).map(({ name, value, meaning }) => [name, value, meaning])),
    "",
    `Posts in each ${binText(curve.binHours)} from ${
      timeText(curve.start)
    } UTC, up to ${highest}. ? was not watched`,
    curve.counts.map((count) =>
      count === null ? "?" : count === 0 ? "·" : BARS[Math.ceil(count / highest * BARS.length) - 1]
    ).join(""),
    ...section(
      "Wordings, with their first use and posts",
      wordings.map(({ firstSeen, posts, text }) => [timeText(firstSeen), posts, excerpt(text, 100)]),
    ),
    ...section(
      `Corrections. ${MEASURES.resistance}`,
      corrections.map(({ at, kind, cluster, watch, ...measured }) => [
        timeText(at),
        `${kind} ${cluster ?? watch}`,
        resistanceText(measured, curve.binHours),
      ]),
    ),
    ...section(
      "Related clusters, with their posts",
      related.map((other) => [other.id, other.relation ?? "", other.posts, excerpt(claimName(other))]),
    ),
  ];
}
