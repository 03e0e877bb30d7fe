/** Reporters whose reports are kept, but neither queued nor announced. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Paging } from "./paging.ts";

export interface Mute {
  did: string;
  createdAt: number;
}

export function storeMute(db: Database, { did, createdAt }: Mute): void {
  db.run("INSERT OR IGNORE INTO muted_reporters (did, created_at) VALUES (?, ?)", did, createdAt);
}

export function removeMute(db: Database, did: string): boolean {
  return db.run("DELETE FROM muted_reporters WHERE did = ?", did) > 0;
}

export function isMuted(db: Database, did: string): boolean {
  return db.get("SELECT 1 FROM muted_reporters WHERE did = ?", did) !== undefined;
}

export function listMutes(db: Database, { limit, offset = 0 }: Paging): Mute[] {
  return db.all(
    "SELECT did, created_at AS createdAt FROM muted_reporters ORDER BY created_at DESC, did LIMIT ? OFFSET ?",
    limit,
    offset,
  );
}
