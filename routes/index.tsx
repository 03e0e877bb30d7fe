import type { VNode } from "preact";
import { TierBadge } from "@/components/TierBadge.tsx";
import LiveList from "@/islands/LiveList.tsx";
import { chosenLabeler, readRecent } from "@/lib/api/recent.ts";
import { readStats } from "@/lib/decide/listing.ts";
import type { PageProps } from "@/lib/web/mod.ts";

export default function Overview({ url, state: { service } }: PageProps): VNode {
  const labeler = chosenLabeler(service.labelers, url.searchParams);
  const stats = readStats(service.db, labeler, Date.now());
  const { activities } = readRecent(service.db, labeler, { limit: 10, offset: 0 });
  return (
    <>
      <h1>{stats.total} {labeler.noun.many}</h1>
      <p>{service.source.connected ? "Connected to the source." : service.source.problem ?? "Connecting…"}</p>
      <ul class="tiles">
        {labeler.tiers.map(({ value }) => (
          <li key={value}>
            <TierBadge value={value} tiers={labeler.tiers} /> <strong>{stats.byTier[value]}</strong>
          </li>
        ))}
      </ul>
      <h2>Newest decisions</h2>
      <LiveList items={activities} query="limit=10" tiers={labeler.tiers} />
    </>
  );
}
