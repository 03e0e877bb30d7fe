import assert from "node:assert/strict";
import * as fc from "fast-check";
import { sha256 } from "@/lib/base/hash.ts";
import { Rig } from "@/tests/support/engine.ts";
import { newOrg, sampleDid } from "@/tests/support/records.ts";
import { pack, unpack } from "./packed.ts";

const dids = Array.from({ length: 12 }, (_, n) => sampleDid(n));
const awkward = fc.array(
  fc.oneof(
    fc.constantFrom(
      ...dids,
      "did:plc:",
      "did",
      "\x01" + "0",
      "\x08" + "0",
      "https://",
      "T00:00:00.000Z",
      "$&",
      "2026-01-01T00:00:00.000Z",
      "\x0b" + "A".repeat(43),
      sha256(""),
    ),
    fc.string({ unit: "binary", maxLength: 3 }),
  ),
  { maxLength: 40, size: "max" },
).map((parts) => parts.join(""));

Deno.test("any JSON unpacks to the very text that was packed, and so does JSON that never was", () => {
  const keys = fc.oneof(fc.constantFrom("cause", "uri", "$type", "avatar", "code", "field"), awkward);
  fc.assert(
    fc.property(fc.dictionary(keys, fc.oneof(awkward, fc.jsonValue())), (value) => {
      const json = JSON.stringify(value);
      assert.equal(unpack(pack(json)), json);
      assert.equal(unpack(pack(json, dids[0]), dids[0]), json);
      assert.equal(unpack(json), json);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("every code keeps its meaning, since stored rows depend on it", () => {
  const codes = Array.from({ length: 128 }, (_, at) => String.fromCharCode(1 + (at >> 6), 0x30 + (at & 63)));
  assert.equal(
    sha256(codes.map((code) => unpack(code)).join("\n")),
    "37a4531a85247470b7db92a79003ffce528498a60c91c20de4ca435f5bfa06a2",
  );
});

Deno.test("an organization's receipt, inputs and records are stored in about half of their length", async () => {
  using rig = await Rig.open();
  await rig.send(newOrg(dids[0]));
  for (const column of ["body FROM receipts", "facts FROM receipt_inputs", "whole FROM record_values"]) {
    const stored = rig.db.column(`SELECT ${column}`);
    const share = stored.join("").length / stored.map((text) => unpack(text)).join("").length;
    assert.ok(share < 0.55, `${column}: ${share}`);
  }
});
