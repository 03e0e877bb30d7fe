import type { VNode } from "preact";
import { Choice, ClaimControls } from "@/components/ClaimControls.tsx";
import {
  ClaimLink,
  halfLifeText,
  Sparkline,
  StreamHealth,
  withParameters,
} from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import type { Burst } from "@/lib/drift/analysis/burst.ts";
import type { ClusterView } from "@/lib/drift/report/cluster_view.ts";
import { MEASURES } from "@/lib/drift/report/measures.ts";
import type { DriftReport } from "@/lib/drift/report/report.ts";
import { requestedReport } from "@/lib/web/api/clusters.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

export const handler: Handlers<DriftReport> = {
  async GET(ctx) {
    ctx.state.title = "Claims";
    ctx.state.description =
      "The claims that are spreading, how fast they fade, and what follows a correction.";
    return page(await requestedReport(ctx));
  },
};

export default function Clusters({ data: report, state, url }: PageProps<DriftReport>): VNode {
  const search = url.searchParams.get("q")?.trim() ?? "";
  return (
    <>
      <div class="heading">
        <h1>Claims that are spreading</h1>
        <a href="/clusters/watched">Watched claims</a>
      </div>
      <p class="quiet">
        Posts that say the same thing form a cluster. These are measures of spread, and say nothing of what is
        true.
      </p>
      <StreamHealth report={report} problem={state.service.source.problem} />
      <ClaimControls url={url} defaultWindow={report.archive ? "All of it" : "Last day"}>
        <label class="query">
          Words or a link
          <input type="search" name="q" value={search} />
        </label>
        <Choice
          url={url}
          name="sort"
          label="Rank by"
          unset="Posts"
          options={{ burst: "Burst now", peak: "Peak burst" }}
        />
      </ClaimControls>
      <Table
        label="Top clusters"
        head={["Claim", "Over time", "Posts", "Reposts", "Authors", "Burst now", "Peak burst", "Half-life"]}
        rows={report.clusters.map((cluster) => [
          <div key="claim">
            <ClaimLink cluster={cluster} />
            <span class="quiet">{remarkOn(cluster)}</span>
          </div>,
          <Sparkline key="shape" counts={cluster.curve.counts} />,
          formatCount(cluster.postsInWindow),
          formatCount(cluster.repostsInWindow),
          formatCount(cluster.authors),
          burstText(cluster.burst),
          burstText(cluster.peakBurst),
          <span key="half" class="whole">{halfLifeText(cluster)}</span>,
        ])}
        empty={search
          ? "No claim has those words or that link. Words are kept only once three authors have made a claim."
          : "No claim has had three posts in this window. Try a longer one."}
      />
      <p>
        Download as CSV: <a href={withParameters("/api/clusters", url, { format: "csv" })}>these clusters</a>
        {" "}
        or <a href={withParameters("/api/clusters", url, { format: "curves-csv" })}>their curves</a>.
      </p>
      <ul class="plain quiet">
        <li>
          <b>Burst now.</b> {MEASURES.burst}
        </li>
        <li>
          <b>Peak burst.</b> {MEASURES.peakBurst}
        </li>
        <li>
          <b>Half-life.</b> {MEASURES.halfLife}
        </li>
      </ul>
    </>
  );
}

function burstText(burst: Burst | null): string {
  return burst?.severity ? burst.score.toFixed(1) : "–";
}

function remarkOn({ automation, relation }: ClusterView): string {
  if (automation.singleAuthorHeavy) return "Mostly one author";
  return relation === "contradiction" ? "Contradicts another" : relation ? "A variant" : "";
}
