import type { ComponentChildren, VNode } from "preact";

export function SearchBox({ query = "", children }: { query?: string; children?: ComponentChildren }): VNode {
  return (
    <form class="search" role="search" action="/search">
      <input
        type="search"
        name="q"
        dir="auto"
        value={query}
        placeholder="Name, handle or link"
        aria-label="Search"
        autocapitalize="none"
      />
      <button type="submit" class="primary">Search</button>
      {children}
    </form>
  );
}
