import { linkOf } from "@/lib/protocol/labels/public_ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** The part of format 2 that gives each receipt its public link. Format 1 has no notes. */
export function linkReceipts(db: Database): void {
  db.exec("ALTER TABLE receipts ADD COLUMN link TEXT");
  const sql = "SELECT id, hash FROM receipts WHERE id > ? ORDER BY id LIMIT 1000";
  let [lastId, link]: [number, string | null] = [0, null];
  for (let rows; (rows = db.all<{ id: number; hash: string }>(sql, lastId)).length > 0;) {
    for (const { id, hash } of rows) {
      link = linkOf(link, { id, hash, note: null });
      db.run("UPDATE receipts SET link = ? WHERE id = ?", link, id);
      lastId = id;
    }
  }
}
