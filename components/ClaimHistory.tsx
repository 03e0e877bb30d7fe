/** How one claim was worded and answered over time. */
import type { VNode } from "preact";
import { ClaimLink, Sparkline } from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import type { ClusterDetail } from "@/lib/drift/report/cluster_detail.ts";
import { resistanceText, timeText } from "@/lib/drift/report/measures.ts";
import { formatCount } from "@/lib/web/pages/format.ts";

export function ClaimHistory({ cluster }: { cluster: ClusterDetail }): VNode {
  const { wordings, corrections, related, watches, curve, measures } = cluster;
  return (
    <>
      <h2>Wordings</h2>
      <p class="quiet">The first names the claim. Another is shown once three authors have used it.</p>
      <Table
        label="Wordings"
        head={["Wording", "First used (UTC)", "Over time", "Posts"]}
        rows={wordings.map(({ text, firstSeen, counts, posts }) => [
          <bdi key="text" class="wide">{text}</bdi>,
          <time key="time" class="whole">{timeText(firstSeen)}</time>,
          <Sparkline key="shape" counts={counts} />,
          formatCount(posts),
        ])}
        empty="No words are kept."
      />
      <h2>Corrections</h2>
      <p class="quiet">{measures.resistance}</p>
      <Table
        label="Corrections"
        head={["Correction", "From (UTC)", "Over time", "The claim around it"]}
        rows={corrections.map(({ cluster: id, watch, text, at, counts, ...measured }) => [
          id === null
            ? (
              <a key="name" class="wide" href={`/clusters/watched?id=${watch}`}>
                Fact-check {text && <bdi>by {text}</bdi>}
              </a>
            )
            : <ClaimLink key="name" cluster={{ id, sample: text }} />,
          <time key="time" class="whole">{timeText(at)}</time>,
          counts && <Sparkline key="shape" counts={counts} />,
          resistanceText(measured, curve.binHours),
        ])}
        empty="No contradiction has spread, and no dated fact-check matches."
      />
      <h2>Variants and contradictions</h2>
      <Table
        label="Variants and contradictions"
        head={["Claim", "Relation", "Posts"]}
        rows={related.map((
          other,
        ) => [<ClaimLink key="claim" cluster={other} />, other.relation, formatCount(other.posts)])}
        empty="None has been seen."
      />
      {watches.length > 0 && (
        <>
          <h2>Watched claims that it matches</h2>
          <Table
            label="Watched claims"
            head={["Claim", "Match"]}
            rows={watches.map(({ id, text, score, opposes }) => [
              <a key="claim" class="wide" href={`/clusters/watched?id=${id}`}>
                <bdi>{text}</bdi>
              </a>,
              `${score.toFixed(2)}${opposes ? ", opposed" : ""}`,
            ])}
          />
        </>
      )}
    </>
  );
}
