import type { VNode } from "preact";
import { BarChart } from "@/components/BarChart.tsx";
import { ClaimControls } from "@/components/ClaimControls.tsx";
import { ClaimHistory } from "@/components/ClaimHistory.tsx";
import { curveBars, withParameters } from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import type { ClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import type { ClusterPosts } from "@/lib/drift/report/cluster_posts.ts";
import { claimName } from "@/lib/drift/report/cluster_view.ts";
import { binText, readingsOf, timeText } from "@/lib/drift/report/measures.ts";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { requestedCluster, requestedPosts } from "@/lib/web/api/clusters.ts";
import { formatTime } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

interface Data {
  cluster: ClusterDetail;
  /** Only an admin gets these. */
  posts?: ClusterPosts;
}

export const handler: Handlers<Data> = {
  async GET(ctx) {
    const cluster = await requestedCluster(ctx);
    ctx.state.title = `Claim ${cluster.id}`;
    if (!await isAdmin(ctx)) return page({ cluster });
    return page({ cluster, posts: await requestedPosts(ctx) }, { headers: { "cache-control": "no-store" } });
  },
};

export default function Cluster({ data: { cluster, posts }, url }: PageProps<Data>): VNode {
  const { id, parentId, curve, corrections, agedOutUntil } = cluster;
  const bin = binText(curve.binHours);
  const marks = corrections.filter(({ bin }) => bin >= 0 && bin < curve.counts.length)
    .map(({ bin, kind }) => ({ at: bin, label: kind === "fact-check" ? "Fact-checked" : "Contradicted" }));
  return (
    <>
      <h1 class="quote">
        <bdi>{claimName(cluster)}</bdi>
      </h1>
      <p class="quiet">
        First seen {formatTime(cluster.firstSeen)}
        {parentId && (
          <>
            {" "}· {cluster.relation === "contradiction" ? "Contradicts" : "A variant of"}{" "}
            <a href={`/clusters/${parentId}`}>claim {parentId}</a>
          </>
        )}
        {agedOutUntil && ` · Up to ${formatTime(agedOutUntil)} only hourly totals remain`}
      </p>
      <ClaimControls url={url} defaultWindow="Its whole life" />
      <section class="card">
        <h2>Posts in each {bin}</h2>
        <p class="quiet">
          UTC. A pale bar is a time that was not fully watched.{" "}
          <a href={withParameters(`/api/clusters/${id}`, url, { format: "csv" })}>Download as CSV</a>
        </p>
        <BarChart title={`Posts in each ${bin}`} bars={curveBars(curve, curve.counts)} marks={marks} />
        {cluster.repostsInWindow > 0 && (
          <>
            <h3>Reposts</h3>
            <BarChart title={`Reposts in each ${bin}`} bars={curveBars(curve, curve.reposts, "reposts")} />
          </>
        )}
      </section>
      <h2>Measures</h2>
      <dl class="card measures">
        {readingsOf(cluster).map(({ name, value, meaning }) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
            <dd class="quiet">{meaning}</dd>
          </div>
        ))}
      </dl>
      <ClaimHistory cluster={cluster} />
      {posts && (
        <>
          <h2 id="posts">Its posts, for admins only</h2>
          <Table
            label="Posts"
            head={["URI", "Seen (UTC)"]}
            rows={posts.posts.map((
              { uri, observedAt },
            ) => [<code key="uri">{uri}</code>, timeText(observedAt)])}
            empty="None is still stored."
          />
          {posts.cursor && (
            <p class="more">
              <a href={`${withParameters(url.pathname, url, { cursor: posts.cursor })}#posts`}>Later posts</a>
            </p>
          )}
        </>
      )}
    </>
  );
}
