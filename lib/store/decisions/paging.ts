export interface Paging {
  limit: number;
  offset?: number;
}

/** How many items a filter finds, and when the oldest of them came. */
export interface Backlog {
  total: number;
  oldestAt: number | null;
}
