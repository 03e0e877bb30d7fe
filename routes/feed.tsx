import type { VNode } from "preact";
import LiveList from "@/islands/LiveList.tsx";
import { chosenLabeler, readFilter, readRecent } from "@/lib/api/recent.ts";
import type { PageProps } from "@/lib/web/mod.ts";

export default function Feed({ url, state: { service } }: PageProps): VNode {
  const labeler = chosenLabeler(service.labelers, url.searchParams);
  const filter = readFilter(labeler, url.searchParams);
  const { activities, total } = readRecent(service.db, labeler, filter);
  const next = new URLSearchParams(url.searchParams);
  next.set("offset", String(filter.offset + filter.limit));
  return (
    <>
      <h1>Feed</h1>
      <form class="filters" role="search">
        <input type="search" name="q" value={filter.search} aria-label="Name, handle, DID or URI" />
        <select name="tier" aria-label="Tier">
          <option value="all">All tiers</option>
          {labeler.tiers.map(({ value, name }) => (
            <option key={value} value={value} selected={value === filter.tier}>{name}</option>
          ))}
        </select>
        <button type="submit">Search</button>
      </form>
      <p>{total} found</p>
      <LiveList items={activities} query={url.searchParams.toString()} tiers={labeler.tiers} />
      {filter.offset + filter.limit < total && <a href={`?${next}`}>Older</a>}
    </>
  );
}
