import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { SubjectRow } from "@/components/SubjectRow.tsx";
import type { Recent, RecentItem } from "@/lib/web/api/recent.ts";
import { getJson, usePolling } from "@/lib/web/browser/use_polling.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

export default function Newest(
  { scheme, initial, count }: { scheme: Scheme; initial: RecentItem[]; count: number },
): VNode {
  const [items, setItems] = useState(initial);
  const list = useRef<HTMLOListElement>(null);
  usePolling(async (signal) => {
    const { activities } = await getJson<Recent>(`/api/recent?labeler=${scheme.name}&limit=${count}`, signal);
    // The list holds still while someone is reading a row.
    if (!list.current?.querySelector("details[open], :focus-visible")) setItems(activities);
  }, []);
  if (items.length === 0) {
    return (
      <p class="empty card">
        No {scheme.noun.one} has a published label yet. Meanwhile, <a href="/check">check a record</a>.
      </p>
    );
  }
  return (
    <ol class="rows" ref={list}>
      {items.map((item) => <SubjectRow key={item.uri} item={item} scheme={scheme} now={Date.now()} />)}
    </ol>
  );
}
