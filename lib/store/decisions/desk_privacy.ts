import type { Database } from "@/lib/store/sqlite/database.ts";
import { purgeActionWords } from "./actions.ts";
import { purgeDeskHandle } from "./desk_handles.ts";
import { purgeOverrideReasons } from "./overrides.ts";
import { purgeReports } from "./reports.ts";
import { purgeTestMarkReason } from "./test_marks.ts";

/** Erases what an account wrote to the moderators, and what they or others wrote about it. */
export function purgeDeskWords(db: Database, did: string): void {
  purgeOverrideReasons(db, did);
  purgeTestMarkReason(db, did);
  purgeReports(db, did);
  purgeActionWords(db, did);
  purgeDeskHandle(db, did);
  // A pin's answer repeats its reason, and stays if the command line had stopped waiting for it.
  db.run("UPDATE requests SET answer = json_remove(answer, '$.result.reason') WHERE instr(answer, ?)", did);
}
