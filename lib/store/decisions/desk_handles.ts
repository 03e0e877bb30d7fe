/** Handles as last verified for the desk. Most moderators, and many whom they mark or mute, have no record here. */
import { readAccount } from "@/lib/store/facts/accounts.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export function storeDeskHandle(db: Database, did: string, handle: string): void {
  db.run("DELETE FROM desk_handles WHERE handle = ?", handle);
  db.run("INSERT OR REPLACE INTO desk_handles (did, handle) VALUES (?, ?)", did, handle);
}

/** An account whose document the labeler follows has the handle that this gives, or none. */
export function deskHandle(db: Database, did: string): string | null {
  const { handle, pdsState } = readAccount(db, did);
  return pdsState === "ok"
    ? handle
    : handle ?? db.value<string>("SELECT handle FROM desk_handles WHERE did = ?", did) ?? null;
}

export function didOfDeskHandle(db: Database, handle: string): string | undefined {
  return db.value("SELECT did FROM desk_handles WHERE handle = ?", handle);
}

export function purgeDeskHandle(db: Database, did: string): void {
  db.run("DELETE FROM desk_handles WHERE did = ?", did);
}
