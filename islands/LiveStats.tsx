import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { TierBadge } from "@/components/TierBadge.tsx";
import { Tiles } from "@/components/Tiles.tsx";
import type { Health } from "@/lib/service/main/health.ts";
import type { Stats } from "@/lib/store/decisions/listing.ts";
import { getJson, usePolling } from "@/lib/web/browser/use_polling.ts";
import { counted, formatCount } from "@/lib/web/pages/format.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

type Status = Pick<Health, "source" | "backfill" | "storageProblem" | "identityProblem">;

export default function LiveStats(props: { scheme: Scheme; stats: Stats; status: Status }): VNode {
  const { scheme } = props;
  const [{ stats, status }, setState] = useState({ stats: props.stats, status: props.status });
  const isUnreachable = usePolling(async (signal) => {
    const [{ stats }, status] = await Promise.all([
      getJson<{ stats: Stats }>(`/api/stats?labeler=${scheme.name}`, signal),
      getJson<Status>("/health", signal),
    ]);
    setState({ stats, status });
  }, []);
  const [state, text] = isUnreachable
    ? ["bad", "This page cannot reach the service. Retrying"]
    : describe(status);
  return (
    <>
      <p class="count">{counted(stats.total, scheme.noun)}</p>
      <p class="status" data-state={state} role="status">{text}</p>
      {status.identityProblem && <p class="status" data-state="bad">{status.identityProblem}</p>}
      <Tiles
        tiles={[
          ...scheme.tiers.map(({ value }): [VNode, string] => [
            <a key={value} href={`/feed?labeler=${scheme.name}&tier=${value}`}>
              <TierBadge value={value} tiers={scheme.tiers} />
            </a>,
            formatCount(stats.byTier[value] ?? 0),
          ]),
          ["Judged in 24 hours", formatCount(stats.last24h)],
          ["Judged in 7 days", formatCount(stats.last7d)],
        ]}
      />
    </>
  );
}

function describe({ source, backfill, storageProblem }: Status): [state: string, text: string] {
  const name = source.name === "tap" ? "Tap" : "Jetstream";
  const problem = storageProblem
    ? "The database cannot be written, so nothing new is being read"
    : source.problem ?? backfill.problem;
  if (problem) return ["bad", problem];
  if (!source.connected) return ["busy", `Connecting to ${name}`];
  if (!backfill.isRunning) return ["good", `Connected to ${name}`];
  return [
    "busy",
    `Backfilling: ${formatCount(backfill.accountsFound)} accounts found, ${
      formatCount(backfill.accountsWaiting)
    } to read`,
  ];
}
