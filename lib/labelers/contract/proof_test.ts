import assert from "node:assert/strict";
import { isProvedByHandle, nameKeyOf } from "./proof.ts";

Deno.test("isProvedByHandle takes the domain or a name under it, and never a tenant", () => {
  const cases = [
    ["river.org", "river.org", true],
    ["river.org", "www.river.org", true],
    ["river.org", "news.river.org", true],
    ["river.github.io", "river.github.io", true],
    ["river.org", "myriver.org", false],
    ["river.org", "river.org.evil.net", false],
    ["shop.river.org", "river.org", false],
    ["river.org", null, false],
    ["github.io", "river.github.io", false],
    ["co.uk", "river.co.uk", false],
    ["bsky.social", "river.bsky.social", false],
    ["bsky.social", "www.bsky.social", false],
    ["github.io", "www.github.io", false],
    ["neocities.org", "river.neocities.org", false],
    ["river.neocities.org", "river.neocities.org", true],
    ["hosting.org", "www.hosting.org", true],
    ["hosting.org", "river.hosting.org", false],
  ];
  for (const [host, handle, expected] of cases) {
    assert.equal(
      isProvedByHandle(host, handle, ["pds.hosting.org", null]),
      expected,
      `${handle} for ${host}`,
    );
  }
});

Deno.test("nameKeyOf sees through spelling tricks, and tells other names apart", () => {
  const same = [
    "Alderwick River Trust",
    "The ALDERWICK river-trust.",
    "Аldеrwiсk Rívеr Trust",
    "Alder\u200bwick River Trust ✓",
  ];
  assert.equal(new Set(same.slice(0, 3).map(nameKeyOf)).size, 1);
  assert.equal(nameKeyOf(same[3]), nameKeyOf(same[0]));
  assert.notEqual(nameKeyOf("Friends of Alderwick River"), nameKeyOf(same[0]));
});

Deno.test("nameKeyOf sees through look-alike capitals and digits, a badge and a legal form", () => {
  const copies = [
    "Νew Ηope Υard Βoχ Mill",
    "NEW HOPE YARD BOX MILL",
    "New H0pe Yard Box MiII",
    "new hope yard box rnill",
    "✓ The New Hope Yard Box Mill",
    "New Hope Yard Box Mill, Inc.",
    "New Hope Yard Box Mill (Official)",
  ];
  assert.deepEqual(copies.filter((name) => nameKeyOf(name) !== nameKeyOf("New Hope Yard Box Mill")), []);
  assert.equal(nameKeyOf("ΝΈΑ ΓΗ"), nameKeyOf("Νέα γη"));
  assert.notEqual(nameKeyOf("Zinc"), nameKeyOf("Z"));
});
