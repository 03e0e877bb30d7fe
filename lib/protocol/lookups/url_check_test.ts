import { Buffer } from "node:buffer";
import { createServer } from "node:net";
import assert from "node:assert/strict";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { createGuardedFetch } from "./guarded_fetch.ts";
import { checkUrl } from "./url_check.ts";

Deno.test("checkUrl sorts answers into ok, hard and temporary", async () => {
  await using site = serveOnLoopback(({ url, method }) => {
    const [head, get] = new URL(url).pathname.slice(1).split("-").map(Number);
    return new Response(null, { status: method === "HEAD" ? head : get });
  });
  const guarded = createGuardedFetch({ allowsAddress: () => true });
  const cases = {
    "200-500": "ok",
    "404-200": "ok",
    "405-206": "ok",
    "403-403": "ok",
    "404-404": "hard",
    "410-410": "hard",
    "302-302": "hard",
    "500-500": "temporary",
    "429-429": "temporary",
  };
  for (const [path, outcome] of Object.entries(cases)) {
    assert.equal((await checkUrl(guarded, `${site.url}/${path}`, 20_000)).outcome, outcome, path);
  }
});

Deno.test("checkUrl tells a name that does not exist from a resolver that is down", async () => {
  const outcome = async (resolve, timeout = 20_000) =>
    (await checkUrl(
      createGuardedFetch({ allowsAddress: () => false, resolve }),
      "http://localhost:1/",
      timeout,
    )).outcome;
  const failing = (code) => () => Promise.reject(Object.assign(new Error(code), { code }));
  assert.equal(await outcome(failing("ENOTFOUND")), "hard");
  assert.equal(await outcome(failing("EAI_AGAIN")), "temporary");
  assert.equal(await outcome(() => new Promise(() => {}), 20), "temporary");
});

Deno.test("checkUrl finds a site alive that a browser could open", async () => {
  const answers = {
    "/raw": "302 Found\r\nLocation: /главная",
    [encodeURI("/главная")]: "200 OK",
    "/twice": "302 Found\r\nLocation: /long\r\nLocation: /long",
    "/long": `200 OK\r\nContent-Security-Policy: ${"a".repeat(20_000)}`,
    "/silent": "200 OK",
  };
  const sockets = [];
  const server = createServer((socket) => {
    sockets.push(socket.on("error", () => {}));
    socket.once("data", (request) => {
      const [method, path] = String(request).split(" ");
      if (method === "HEAD" && path === "/silent") return;
      socket.end(
        Buffer.from(
          `HTTP/1.1 ${answers[path] ?? "404 Not Found"}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n`,
        ),
      );
    });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    const guarded = createGuardedFetch({ allowsAddress: () => true });
    for (const path of ["/raw", "/twice", "/long", "/silent"]) {
      const url = `http://127.0.0.1:${server.address().port}${path}`;
      assert.deepEqual(await checkUrl(guarded, url, 2000), { url, outcome: "ok", detail: "HTTP 200" });
    }
  } finally {
    for (const socket of sockets) socket.destroy();
    await new Promise((resolve) => server.close(resolve));
  }
});
