import assert from "node:assert/strict";
import { MIGRATIONS } from "@/lib/store/migrations/migrations.ts";
import { Database } from "@/lib/store/sqlite/database.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { openForWriting } from "./open.ts";

Deno.test("openForWriting upgrades in one step or not at all, and refuses a newer format", () => {
  using folder = tempFolder();
  const path = folder.file("assay.db");
  openForWriting(path).close();
  const next = [...MIGRATIONS, "CREATE TABLE later (a)"];
  assert.throws(() => openForWriting(path, [...next, "NOT SQL"]), /Cannot open the database/);
  openForWriting(path).close();
  const upgraded = openForWriting(path, next);
  assert.equal(upgraded.value("SELECT count(*) FROM later"), 0);
  upgraded.close();
  assert.throws(() => openForWriting(path), /Run a newer Assay/);
});

Deno.test("openForWriting leaves other files as they are", () => {
  using folder = tempFolder();
  const other = new Database(folder.file("other.db"));
  other.exec("CREATE TABLE labels (id)");
  other.close();
  const before = Deno.readFileSync(other.path);
  assert.throws(() => openForWriting(other.path), /another program's database/);
  assert.deepEqual(Deno.readFileSync(other.path), before);
  assert.throws(() => openForWriting(folder.file("notes.txt", "x".repeat(200))), /DB_PATH.*not a database/);
});
