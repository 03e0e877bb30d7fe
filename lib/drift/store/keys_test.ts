import assert from "node:assert/strict";
import * as fc from "fast-check";
import { Random } from "@/demo/random.ts";
import { keysOf, MOST_SOUGHT_KEYS, soughtKeysOf } from "@/lib/drift/claims/keys.ts";
import { encodeSignature } from "@/lib/drift/claims/signature.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { FILTER_CAPACITY } from "./key_filter.ts";
import { ClaimKeys } from "./keys.ts";

const signatureOf = (identities) => ({
  terms: identities.map((identity) => identity << 4),
  numbers: [],
  directions: 0,
  negators: 0,
  denied: false,
  isPassive: false,
});

/** Each claim is a cluster of its own, numbered from 1. */
function stored(db, claims, sweepLength) {
  const keys = new ClaimKeys(db, sweepLength);
  claims.map(signatureOf).forEach((signature, at) => {
    const id = db.insert(
      `INSERT INTO drift_posts (author_id, is_repost, rkey, rev, cluster_id, observed_at, evidence, is_member, signature)
       VALUES (1, 0, '', '', ?, 0, 0, 1, ?)`,
      at + 1,
      encodeSignature(signature),
    );
    keys.add({ id, signature });
  });
  return keys;
}

function claimsFrom(vocabulary, count, length) {
  const random = new Random(1);
  return Array.from({ length: count }, () => {
    const terms = new Set();
    while (terms.size < length) terms.add(1 + random.below(vocabulary));
    return [...terms];
  });
}

Deno.test("two wordings that differ by two terms share a key", () => {
  const identities = fc.uniqueArray(fc.integer({ min: 1, max: 2 ** 26 - 1 }), {
    minLength: 7,
    maxLength: 20,
  });
  fc.assert(fc.property(identities, (terms) => {
    const sought = soughtKeysOf(signatureOf(terms.slice(2)));
    assert.ok(sought.length <= MOST_SOUGHT_KEYS);
    assert.ok(keysOf(signatureOf(terms.slice(0, -2))).some((key) => sought.includes(key)));
  }));
});

Deno.test("a rewording finds the oldest claims, though many since share each pair of their terms", () => {
  using db = openForWriting(":memory:");
  const claims = claimsFrom(150, 6000, 12);
  const keys = stored(db, claims, 1000);
  const found = claims.slice(0, 100).filter((terms, at) =>
    keys.clustersLike(signatureOf(terms.slice(2))).includes(at + 1)
  );
  assert.ok(found.length >= 90, `${found.length}`);
});

Deno.test("what the keys find does not depend on a restart, or on how many are written yet", () => {
  using db = openForWriting(":memory:");
  const claims = claimsFrom(20, 1700, 8);
  const keys = stored(db, claims, 1000);
  const answers = (keys) => claims.slice(-200).map((terms) => keys.clustersLike(signatureOf(terms.slice(1))));
  const before = answers(keys);
  const restarted = new ClaimKeys(db, 1000);
  assert.deepEqual(answers(restarted), before);
  restarted.flush();
  assert.deepEqual(answers(restarted), before);
});

Deno.test("an older post that becomes a member is found, and a range too full for its filter hides nothing", () => {
  using db = openForWriting(":memory:");
  const claims = claimsFrom(5000, 30, 8), signature = signatureOf(claims[0]);
  for (const key of keysOf(signature)) {
    db.run(
      "INSERT OR IGNORE INTO drift_keys SELECT ? - 1 - key, 0 FROM json_each(?)",
      key,
      JSON.stringify(Array(FILTER_CAPACITY).fill(0)),
    );
  }
  const keys = stored(db, claims, 10);
  assert.deepEqual(keys.clustersLike(signature), [1]);
  const other = signatureOf(claims[1]);
  keys.remove({ id: 2, signature: other });
  const restarted = new ClaimKeys(db, 1);
  restarted.add({ id: 31, signature: signatureOf([1, 2, 3]) });
  assert.deepEqual(restarted.clustersLike(other), []);
  restarted.add({ id: 2, signature: other });
  assert.deepEqual(restarted.clustersLike(other), [2]);
});

Deno.test("restarts that come sooner than a sweep ends do not leave ever more keys waiting", () => {
  using db = openForWriting(":memory:");
  const claims = claimsFrom(5000, 1000, 8);
  for (let at = 0; at < claims.length; at += 20) stored(db, claims.slice(at, at + 20), 100);
  const through = Number(db.value("SELECT value FROM meta WHERE key = 'drift_keys_through'") ?? 0);
  assert.ok(through >= 700, `${through}`);
  const written = new Set(db.column("SELECT key FROM drift_keys"));
  assert.ok(
    claims.slice(0, through).flatMap((terms) => keysOf(signatureOf(terms))).every((key) => written.has(key)),
  );
});
