/** Accounts that a moderator has marked as tests. A mark needs no record, and outlives any. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import type { Paging } from "./paging.ts";

export interface TestMark {
  did: string;
  /** Public, like a pin's. It may be empty. */
  reason: string;
  createdAt: number;
}

const SELECT = "SELECT did, reason, created_at AS createdAt FROM test_marks";

export function readTestMark(db: Database, did: string): TestMark | undefined {
  return db.get<TestMark>(`${SELECT} WHERE did = ?`, did);
}

/** Newest first. */
export function listTestMarks(db: Database, { limit, offset = 0 }: Paging = { limit: -1 }): TestMark[] {
  return db.all(`${SELECT} ORDER BY created_at DESC, did LIMIT ? OFFSET ?`, limit, offset);
}

export function countTestMarks(db: Database): number {
  return db.value<number>("SELECT count(*) FROM test_marks") ?? 0;
}

export function storeTestMark(db: Database, { did, reason, createdAt }: TestMark): void {
  db.run(
    "INSERT INTO test_marks (did, reason, created_at) VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET reason = ?2",
    did,
    reason,
    createdAt,
  );
}

export function removeTestMark(db: Database, did: string): boolean {
  return db.run("DELETE FROM test_marks WHERE did = ?", did) > 0;
}

export function removeAllTestMarks(db: Database): void {
  db.run("DELETE FROM test_marks");
}

/** The mark stays, as a pin does. */
export function purgeTestMarkReason(db: Database, did: string): void {
  db.run("UPDATE test_marks SET reason = '' WHERE did = ?", did);
}
