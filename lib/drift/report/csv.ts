/** Clusters and curves as CSV. A spreadsheet reads it as UTF-8, and takes no post's words for a formula. */
import { stringify } from "csv-stringify/sync";
import { type ClusterView, startOfBin } from "./cluster_view.ts";

type Cell = string | number | boolean | null | undefined;

const STARTS_FORMULA = /^\s*[=+\-@＝＋－＠]/;

export function clustersCsv(clusters: ClusterView[]): string {
  const columns: Record<string, (cluster: ClusterView) => Cell> = {
    cluster: ({ id }) => id,
    claim: ({ sample }) => sample,
    posts_in_window: ({ postsInWindow }) => postsInWindow,
    reposts_in_window: ({ repostsInWindow }) => repostsInWindow,
    posts: ({ posts }) => posts,
    reposts: ({ reposts }) => reposts,
    authors: ({ authors }) => authors,
    first_seen: ({ firstSeen }) => firstSeen,
    last_seen: ({ lastSeen }) => lastSeen,
    burst: ({ burst }) => burst?.score,
    peak_burst: ({ peakBurst }) => peakBurst?.score,
    half_life_hours: ({ halfLife, curve }) => halfLife && halfLife.halfLife * curve.binHours,
    mostly_one_author: ({ automation }) => automation.singleAuthorHeavy,
    relation: ({ relation }) => relation,
    related_to: ({ parentId }) => parentId,
  };
  return csvOf(
    Object.keys(columns),
    clusters.map((cluster) => Object.values(columns).map((read) => read(cluster))),
  );
}

/** A row for each cluster and bin. A bin that was not watched has empty counts. */
export function curvesCsv(clusters: ClusterView[]): string {
  return csvOf(
    ["cluster", "bin_start", "bin_minutes", "posts", "reposts"],
    clusters.flatMap(({ id, curve }) =>
      curve.counts.map((
        count,
        bin,
      ) => [id, startOfBin(curve, bin), curve.binHours * 60, count, curve.reposts[bin]])
    ),
  );
}

function csvOf(head: string[], rows: Cell[][]): string {
  return stringify([head, ...rows], {
    bom: true,
    record_delimiter: "windows",
    // Where the list separator is a semicolon, an unquoted one would start a new cell.
    quoted_match: /[;\t\r\n]/,
    // The library's own escaping would also turn negative numbers into text.
    cast: {
      string: (text) => STARTS_FORMULA.test(text) ? `'${text}` : text,
      number: (value) => `${Number(value.toFixed(3))}`,
      boolean: String,
    },
  });
}
