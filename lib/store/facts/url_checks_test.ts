import assert from "node:assert/strict";
import { DAY } from "@/lib/base/clock.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { dueUrlChecks, setUrlUses, storeUrlResult } from "./url_checks.ts";

const url = "https://alderwick.sample/";

function statesAfter(outcomes, step = 1) {
  using db = openForWriting(":memory:");
  setUrlUses(db, "did:example:a", [url]);
  return outcomes.split(" ").map((outcome, n) =>
    storeUrlResult(db, { url, outcome, detail: "" }, loadSettings({}), n * step).after
  ).join(" ");
}

Deno.test("storeUrlResult counts only hard failures toward the limit", () => {
  assert.equal(statesAfter("temporary hard temporary hard"), "pending pending pending failed");
  assert.equal(statesAfter("hard ok hard"), "pending ok ok");
});

Deno.test("storeUrlResult gives up after a week, and revives a site only when it answers", () => {
  assert.equal(statesAfter("ok temporary temporary temporary", 4 * DAY), "ok ok ok failed");
  assert.equal(statesAfter("hard hard temporary ok", 30 * DAY), "pending failed failed ok");
});

Deno.test("setUrlUses checks a shared URL once, and forgets it with its last user", () => {
  using db = openForWriting(":memory:");
  for (const did of ["did:example:a", "did:example:b"]) setUrlUses(db, did, [url]);
  setUrlUses(db, "did:example:a", []);
  assert.deepEqual(dueUrlChecks(db, 0, 10, []), [url]);
  setUrlUses(db, "did:example:b", []);
  assert.deepEqual(dueUrlChecks(db, 0, 10, []), []);
});
