import type { VNode } from "preact";
import { linkFrom, type PageOfList } from "@/lib/web/desk/paging.ts";
import { formatCount } from "@/lib/web/pages/format.ts";

export function Pager({ url, paging: { number, last } }: { url: URL; paging: PageOfList }): VNode | null {
  if (last === 1) return null;
  return (
    <nav class="pager" aria-label="Pages">
      {number > 1 && <a class="button" rel="prev" href={linkFrom(url, { page: number - 1 })}>Previous</a>}
      <span class="quiet">Page {formatCount(number)} of {formatCount(last)}</span>
      {number < last && <a class="button" rel="next" href={linkFrom(url, { page: number + 1 })}>Next</a>}
    </nav>
  );
}
