import assert from "node:assert/strict";
import { readEvidence } from "./evidence.ts";

const facet = (feature) => ({ facets: [{ features: [feature] }] });
const images = { images: [{ image: { ref: { $link: "bafyone" } } }] };
const hashOf = (record) => readEvidence(record).links.join() || null;

Deno.test("readEvidence names the class", () => {
  const records = [
    ["none", { text: "plain", embed: true, facets: [null, { features: 3 }] }],
    ["link", { text: "see https://example.com/a" }],
    ["link", { embed: { external: { uri: "https://example.com/a" } } }],
    ["embed", { embed: images }],
    ["embed", { embed: { record: { record: { uri: "at://did:example:a/b/c" } }, media: images } }],
    ["facet", facet({ tag: "news" })],
    ["mixed", { ...facet({ uri: "https://example.com" }), embed: images }],
  ];
  for (const [expected, record] of records) assert.equal(readEvidence(record).class, expected);
});

Deno.test("readEvidence ignores tracking and tags, and tells pages apart", () => {
  const hash = hashOf({ text: "(https://example.com/watch?v=1)." });
  assert.equal(
    hashOf({
      text: "example.com/wat...",
      ...facet({ uri: "http://www.example.com/watch/?utm_source=x&v=1#t" }),
    }),
    hash,
  );
  assert.notEqual(hashOf({ text: "https://example.com/watch?v=2" }), hash);
  assert.equal(hashOf(facet({ tag: "news" })), null);
});
