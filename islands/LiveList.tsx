import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { TierBadge } from "@/components/TierBadge.tsx";
import type { RecentItem } from "@/lib/api/recent.ts";
import type { Tier } from "@/lib/judge/labeler.ts";

const POLL_INTERVAL = 3000;

export default function LiveList(
  props: { items: RecentItem[]; query: string; tiers: readonly Tier[] },
): VNode {
  const [items, setItems] = useState(props.items);
  useEffect(() => {
    const timer = setInterval(async () => {
      const answer = await fetch(`/api/recent?${props.query}`).catch(() => undefined);
      if (answer?.ok) setItems((await answer.json()).activities);
    }, POLL_INTERVAL);
    return () => clearInterval(timer);
  }, []);
  if (items.length === 0) return <p class="empty">Nothing here yet. New labels appear as they are made.</p>;
  return (
    <ol class="rows">
      {items.map((item) => (
        <li key={item.id}>
          <details>
            <summary>
              <bdi class="name">{item.displayName}</bdi>
              <TierBadge value={item.tier} tiers={props.tiers} />
              <span class="score">{item.score}</span>
            </summary>
            <ul>
              {[...item.testSignals, ...item.validationNotes].map((text) => <li key={text}>{text}</li>)}
            </ul>
            <p>{Object.entries(item.breakdown).map(([key, points]) => `${key} ${points}`).join(" · ")}</p>
          </details>
        </li>
      ))}
    </ol>
  );
}
