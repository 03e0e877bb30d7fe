import type { VNode } from "preact";
import { claimName, halfLifeText, StreamHealth } from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import { Tabs } from "@/components/Tabs.tsx";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { DriftReport } from "@/lib/drift/report/report.ts";
import { requestedReport } from "@/lib/web/api/clusters.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

const WINDOWS = { "6 hours": 6, "24 hours": 24, "7 days": 168 };

export const handler: Handlers<DriftReport> = {
  async GET(ctx) {
    ctx.state.title = "Claims";
    ctx.state.description =
      "The claims that are spreading, how fast they fade, and whether corrections slow them.";
    return page(await requestedReport(ctx));
  },
};

export default function Clusters(
  { data: { clusters, platformHealth, windowHours }, state }: PageProps<DriftReport>,
): VNode {
  return (
    <>
      <h1>Claims that are spreading</h1>
      <p class="quiet">
        Posts that say the same thing form a cluster. These are measures of spread, and say nothing of what is
        true.
      </p>
      <StreamHealth health={platformHealth} problem={state.service.source.problem} />
      <Tabs
        label="Window"
        tabs={Object.entries(WINDOWS).map(([name, hours]) => ({
          name,
          href: `?hours=${hours}`,
          isCurrent: hours === windowHours,
        }))}
      />
      <Table
        label="Top clusters"
        head={["Claim", "Posts", "Authors", "Burst now", "Half-life", "Remark"]}
        rows={clusters.map((cluster) => [
          <a key="claim" class="wide" href={`/clusters/${cluster.id}`}>
            <bdi>{excerpt(claimName(cluster), 110)}</bdi>
          </a>,
          formatCount(cluster.postsInWindow),
          formatCount(cluster.authors),
          cluster.burst?.severity ? cluster.burst.score.toFixed(1) : "–",
          halfLifeText(cluster),
          cluster.automation.singleAuthorHeavy
            ? "Mostly one author"
            : cluster.relation === "contradiction"
            ? "Contradicts another"
            : cluster.relation
            ? "A variant"
            : "",
        ])}
        empty="No claim has had three posts in this window. Try a longer one."
      />
    </>
  );
}
