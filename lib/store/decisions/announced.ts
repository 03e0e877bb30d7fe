/**
 * How far the webhook has been told. No message is stored: each is written from the rows past these marks when it is
 * sent, so it cannot name a record that has been deleted since.
 */
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMetaJson, writeMetaJson } from "@/lib/store/sqlite/meta.ts";

export interface Announced {
  reportId: number;
  /** Of the last entry into quarantine. */
  arrival: number;
  /** The health problems that have lasted, and have not ended. */
  problems: string[];
  /** Lines on health that have yet to be delivered. */
  untold: string[];
  /** The last test message that was delivered. */
  test: number;
  deliveredAt: number | null;
}

export function readAnnounced(db: Database): Announced {
  return readMetaJson(db, "announced") ??
    { reportId: 0, arrival: 0, problems: [], untold: [], test: 0, deliveredAt: null };
}

export function storeAnnounced(db: Database, announced: Announced): void {
  writeMetaJson(db, "announced", announced);
}

export function countTestsAsked(db: Database): number {
  return readMetaJson(db, "webhook_tests") ?? 0;
}

export function askForTest(db: Database): void {
  writeMetaJson(db, "webhook_tests", countTestsAsked(db) + 1);
}
