import assert from "node:assert/strict";
import { SIGNING_KEY } from "@/tests/support/records.ts";
import { pause, until } from "@/tests/support/wait.ts";
import { answerSigningRequests, bytesToSign, openSigningLine, SigningClient } from "./shared_signing.ts";
import { createSigner } from "./signer.ts";

const label = {
  ver: 1,
  src: "did:example:a",
  uri: "did:example:b",
  val: "v",
  cts: "2026-01-01T00:00:00.000Z",
};
const itemsOf = (id) => [{ ...label, neg: id % 2 === 0 }, { id, hash: "ab" }];

function connect(loadNative?) {
  const [asking, answering] = openSigningLine();
  answerSigningRequests(answering, SIGNING_KEY, loadNative);
  const answers = [];
  const post = answering.port.postMessage.bind(answering.port);
  answering.port.postMessage = (answer) => {
    answers.push(answer);
    post(answer);
  };
  const client = new SigningClient(asking);
  return { client, answers, [Symbol.dispose]: () => [client.close(), answering.port.close()] };
}

Deno.test("each request gets the writer's own signatures, however many went before it", async () => {
  using line = connect();
  const signer = await createSigner(SIGNING_KEY);
  for (let sent = 0; sent < 300; sent += 100) {
    const claims = Array.from({ length: 100 }, (_, n) => line.client.ask(itemsOf(sent + n)));
    await until(() => line.answers.length === sent + 100);
    for (const [n, claim] of claims.entries()) {
      assert.deepEqual(claim(), await Promise.all(itemsOf(sent + n).map(bytesToSign).map(signer.sign)));
    }
  }
});

Deno.test("a request that was claimed too early is not signed, and nor is one past the limit sent", async () => {
  using line = connect();
  const claims = Array.from({ length: 200 }, (_, n) => line.client.ask(itemsOf(n)));
  assert.equal(claims[1](), undefined);
  await until(() => line.answers.length >= 128);
  assert.deepEqual(line.answers.slice(0, 3).map(({ signatures }) => signatures?.byteLength), [
    128,
    undefined,
    128,
  ]);
  assert.deepEqual([claims[0]()?.length, claims[128](), line.answers.length], [2, undefined, 128]);
});

Deno.test("a claim is never given the signatures of the request that took its place", async () => {
  using line = connect();
  const first = line.client.ask(itemsOf(0));
  await until(() => line.answers.length === 1);
  for (let n = 1; n <= 128; n++) line.client.ask(itemsOf(n));
  await until(() => line.answers.length === 129);
  assert.equal(first(), undefined);
});

Deno.test("without libsecp256k1 the helper leaves all to the writer", async () => {
  using line = connect(() => Promise.reject(new Error("planted")));
  const claim = line.client.ask(itemsOf(1));
  await until(() => line.answers.length === 1);
  assert.equal(claim(), undefined);
});

Deno.test("a line that either end has closed signs nothing, and fails no write", async () => {
  for (const end of [0, 1]) {
    const line = openSigningLine();
    const client = new SigningClient(line[0]);
    const before = client.ask(itemsOf(1));
    line[end].port.close();
    await pause(20);
    assert.deepEqual([client.ask(itemsOf(2))(), before()], [undefined, undefined]);
    line[1 - end].port.close();
  }
});
