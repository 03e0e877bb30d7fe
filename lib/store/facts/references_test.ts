import assert from "node:assert/strict";
import { openForWriting } from "@/lib/store/open.ts";
import { resolveReference } from "./references.ts";

Deno.test("resolveReference reads every way of naming an account, and only a verified handle", () => {
  using db = openForWriting(":memory:");
  const [did, web] = ["did:plc:aaaabbbbccccddddeeeeffff", "did:web:localhost%3A8080"];
  db.run("INSERT INTO accounts (did, handle) VALUES (?, 'alderwick.org'), (?, 'xn--ro-nja.org')", did, web);
  db.run("INSERT INTO accounts (did, claimed_handle) VALUES ('did:example:liar', 'claimed.org')");
  const cases = [
    [did, did],
    [web, web],
    ["río.org", web],
    [" \u202a@Alderwick.ORG\u202c\n", did],
    ["at://alderwick.org/", did],
    ["at:/alderwick.org/a.b.c/Key", `at://${did}/a.b.c/Key`],
    ["https://bsky.app/profile/alderwick.org?ref=x", did],
    [`bsky.app/profile/${encodeURIComponent(did)}/`, did],
    ["https://bsky.app/profile/alderwick.org/post/3k", `at://${did}/app.bsky.feed.post/3k`],
    ...["claimed.org", "me@alderwick.org", "https://alderwick.org", "alderwick", "did:", ""].map((t) => [t]),
  ];
  for (const [text, expected] of cases) assert.equal(resolveReference(db, text), expected, text);
});
