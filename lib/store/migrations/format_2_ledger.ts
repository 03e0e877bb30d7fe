import { linkOf } from "@/lib/protocol/labels/public_ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** The part of format 2 that gives each receipt its public link, and stores both hashes as bytes. Format 1 has no notes. */
export function linkReceipts(db: Database): void {
  db.exec(`ALTER TABLE receipts RENAME COLUMN hash TO hex_hash;
           ALTER TABLE receipts ADD COLUMN hash BLOB;
           ALTER TABLE receipts ADD COLUMN link BLOB`);
  const sql = "SELECT id, hex_hash AS hash FROM receipts WHERE id > ? ORDER BY id LIMIT 1000";
  let [lastId, link]: [number, string | null] = [0, null];
  for (let rows; (rows = db.all<{ id: number; hash: string }>(sql, lastId)).length > 0;) {
    for (const { id, hash } of rows) {
      link = linkOf(link, { id, hash, note: null });
      db.run(
        "UPDATE receipts SET hash = unhex(hex_hash), hex_hash = '', link = unhex(?) WHERE id = ?",
        link,
        id,
      );
      lastId = id;
    }
  }
  db.exec("ALTER TABLE receipts DROP COLUMN hex_hash");
}
