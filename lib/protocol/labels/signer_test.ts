import assert from "node:assert/strict";
import { assertSigned } from "@/tests/support/labels.ts";
import { PUBLIC_KEY, SIGNING_KEY } from "@/tests/support/records.ts";
import { signedBytes } from "./label.ts";
import { createSigner } from "./signer.ts";

Deno.test("createSigner gives the same valid signatures with and without libsecp256k1", async () => {
  const preferred = await createSigner(SIGNING_KEY);
  const fallback = await createSigner(SIGNING_KEY, () => Promise.reject(new Error("planted")));
  assert.deepEqual([preferred.didKey, fallback.didKey], [PUBLIC_KEY, PUBLIC_KEY]);
  for (let n = 0; n < 20; n++) {
    const label = {
      ver: 1,
      src: "did:example:a",
      uri: `did:example:${n}`,
      val: "v",
      cts: "2026-01-01T00:00:00.000Z",
    };
    const sig = await preferred.sign(signedBytes(label));
    assert.deepEqual(await fallback.sign(signedBytes(label)), sig);
    await assertSigned([{ ...label, sig }]);
  }
});
