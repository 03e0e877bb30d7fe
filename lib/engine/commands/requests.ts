/** How another process reaches the writer: it leaves a command in the database, and the writer leaves the answer. */
import { parseOr } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { type Answer, type Command, execute } from "./commands.ts";

export function submitRequest(db: Database, command: Command): number {
  return db.insert("INSERT INTO requests (command) VALUES (?)", JSON.stringify(command));
}

export function takeAnswer(db: Database, id: number): Answer | undefined {
  const answer = db.value<string>("SELECT answer FROM requests WHERE id = ?", id);
  if (answer === undefined) return undefined;
  db.run("DELETE FROM requests WHERE id = ?", id);
  return JSON.parse(answer);
}

export function hasOpenRequests(db: Database): boolean {
  return db.get("SELECT 1 FROM requests WHERE answer IS NULL") !== undefined;
}

export function answerRequests(context: EngineContext): void {
  const { db } = context;
  for (
    const { id, command } of db.all<{ id: number; command: string }>(
      "SELECT * FROM requests WHERE answer IS NULL ORDER BY id",
    )
  ) {
    const answer = execute(context, parseOr(command, {} as Command));
    // The answer may never be collected, and the command holds words that a deletion must erase.
    db.run("UPDATE requests SET command = '', answer = ? WHERE id = ?", JSON.stringify(answer), id);
  }
}
