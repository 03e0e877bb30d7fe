import { excerpt, printable } from "@/lib/base/text/clean.ts";
import type { UnusableEvent } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

const MAX_KEPT = 10_000;

export function storeRejected(db: Database, event: UnusableEvent, now: number): void {
  const id = db.insert(
    "INSERT INTO rejected_events (received_at, did, reason, payload) VALUES (?, ?, ?, ?)",
    now,
    event.did,
    excerpt(printable(event.reason), 300),
    // The driver cuts text at a NUL when it reads it back.
    event.payload.replaceAll("\0", "\\u0000"),
  );
  db.run("DELETE FROM rejected_events WHERE id <= ?", id - MAX_KEPT);
}

/** How many events were ever rejected, those no longer kept included. */
export function countRejected(db: Database): number {
  return db.value<number>("SELECT seq FROM sqlite_sequence WHERE name = 'rejected_events'") ?? 0;
}

export function recentRejected(
  db: Database,
  limit: number,
): { id: number; receivedAt: number; did: string | null; reason: string; payload: string }[] {
  return db.all(
    "SELECT id, received_at AS receivedAt, did, reason, payload FROM rejected_events ORDER BY id DESC LIMIT ?",
    limit,
  );
}

/** Says whether there was anything to erase. */
export function purgeRejected(db: Database, did: string): boolean {
  return db.run("UPDATE rejected_events SET payload = '' WHERE did = ? AND payload <> ''", did) > 0;
}
