import type { VNode } from "preact";
import { BarChart } from "@/components/BarChart.tsx";
import { claimName, curveBars, halfLifeText } from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import { Tiles } from "@/components/Tiles.tsx";
import type { CorrectionResistance, RateSample } from "@/lib/drift/analysis/correction.ts";
import type { ClusterDetail } from "@/lib/drift/report/cluster_view.ts";
import { requestedCluster } from "@/lib/web/api/clusters.ts";
import { formatCount, formatTime } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

const VERDICTS = {
  faded: "It faded after being contradicted",
  resisted: "It kept spreading after being contradicted",
  inconclusive: "The effect of the contradiction is unclear",
};

export const handler: Handlers<ClusterDetail> = {
  async GET(ctx) {
    const cluster = await requestedCluster(ctx);
    ctx.state.title = `Claim ${cluster.id}`;
    return page(cluster);
  },
};

export default function Cluster({ data: cluster }: PageProps<ClusterDetail>): VNode {
  const { correction, halfLife, parentId, related } = cluster;
  return (
    <>
      <h1 class="quote">
        <bdi>{claimName(cluster)}</bdi>
      </h1>
      <p class="quiet">
        First seen {formatTime(cluster.firstSeen)}
        {parentId && (
          <>
            · {cluster.relation === "contradiction" ? "Contradicts" : "A variant of"}{" "}
            <a href={`/clusters/${parentId}`}>claim {parentId}</a>
          </>
        )}
      </p>
      <Tiles
        tiles={[
          ["Posts", formatCount(cluster.posts)],
          [
            "Authors",
            formatCount(cluster.authors),
          ],
          ["Reposts", formatCount(cluster.reposts)],
          ["Half-life", halfLifeText(cluster)],
        ]}
      />
      <section class="card">
        <h2>Posts in each hour</h2>
        <p class="quiet">UTC. A pale bar is an hour that was not fully watched.</p>
        <BarChart
          title="Posts in each hour"
          bars={curveBars(cluster.curve)}
          mark={correction ? { at: correction.bin, label: "Contradicted" } : undefined}
        />
        <ul class="plain">
          <li>
            {halfLife
              ? `The half-life lies between ${halfLife.low.toFixed(1)} and ${
                halfLife.high?.toFixed(1) ?? "any number of"
              } hours (95%), from ${halfLife.posts} posts in ${halfLife.bins} hours.`
              : "It has not risen and fallen enough for a half-life."}
          </li>
          {correction?.resistance && <li>{describeResistance(correction.resistance)}</li>}
          <li>
            Evidence:{" "}
            {Object.entries(cluster.evidence).filter(([, count]) => count > 0).map(([kind, count]) =>
              `${kind} ${count}`
            ).join(", ")}.
          </li>
        </ul>
      </section>
      <h2>Variants and contradictions</h2>
      <Table
        label="Variants and contradictions"
        head={["Claim", "Relation", "Posts"]}
        rows={related.map((other) => [
          <a key="claim" class="wide" href={`/clusters/${other.id}`}>
            <bdi>{claimName(other)}</bdi>
          </a>,
          other.relation,
          other.posts,
        ])}
        empty="None has been seen."
      />
    </>
  );
}

function describeResistance({ verdict, before, after }: CorrectionResistance): string {
  const rate = ({ rate, posts, bins }: RateSample): string =>
    `${rate.toFixed(1)} posts an hour (${posts} in ${bins} h)`;
  return `${VERDICTS[verdict]}: ${rate(before)} before, and ${rate(after)} after.`;
}
