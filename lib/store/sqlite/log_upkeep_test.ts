import assert from "node:assert/strict";
import { openForWriting } from "@/lib/store/open.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { tidyLog } from "./log_upkeep.ts";
import { logSize } from "./page_wiper.ts";

const MB = 1024 * 1024;
const write = (db, bytes) => db.run("REPLACE INTO meta VALUES ('filler', hex(randomblob(?)))", bytes / 2);

Deno.test("spare moments keep the log of a steady trickle short", () => {
  using folder = tempFolder();
  using db = openForWriting(folder.file("assay.db"));
  for (let n = 0; n < 20; n++) {
    write(db, MB / 2);
    tidyLog(db, { isQuiet: false });
  }
  assert.ok(logSize(db.path) < 5 * MB, `${logSize(db.path)} bytes`);
});

Deno.test("the space of a backlog's log is given back once all is quiet", () => {
  using folder = tempFolder();
  using db = openForWriting(folder.file("assay.db"));
  write(db, 10 * MB);
  tidyLog(db, { isQuiet: false });
  assert.ok(logSize(db.path) > 10 * MB);
  tidyLog(db, { isQuiet: true });
  assert.equal(logSize(db.path), 0);
});
