/** Runs the commands that the guides give. Each must be accounted for here, in the order of its page. */
import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { startDemo } from "@/demo/demo.ts";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { serveAccount } from "@/tests/support/account.ts";
import { tokensOf } from "@/tests/support/markdown.ts";
import { freePort, ROOT, spawn } from "@/tests/support/process.ts";
import { LABELER_DID, newOrg, profile, PROFILES, PUBLIC_KEY, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

const { tasks } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));

/** A page's commands and settings, with a reader's own values in place of the page's. */
class Guide {
  constructor(path, values = {}) {
    const blocks = (language) =>
      tokensOf(path).filter(({ type, lang }) => type === "code" && lang === language).map(({ text }) =>
        Object.entries(values).reduce((text, [shown, value]) => text.replaceAll(shown, value), text)
      ).join("\n");
    this.settings = blocks("ini");
    this.commands = blocks("sh").replaceAll("\\\n", "").split("\n").map((line) => line.replace(/ +#.*/, ""));
  }

  next(start) {
    const command = this.commands.shift();
    assert.ok(command?.startsWith(start), `Expected ${start}, and the guide has ${command}`);
    return command;
  }

  /** Done with `fetch`, which a new machine has and Deno's permissions keep on loopback. */
  async curl() {
    const [, url, file] = /^curl '([^']+)'(?: -d @(\S+))?$/.exec(this.next("curl"));
    const response = await fetch(url, file && { method: "POST", body: Deno.readFileSync(ROOT + file) });
    assert.equal(response.status, 200, url);
    return await response.json();
  }

  client() {
    const [flags, script, ...args] = this.next("deno run -NE").split(" ").slice(2);
    return spawn(script, { args, flags: [flags.replace("N", ""), "--allow-net=127.0.0.1", "--no-prompt"] });
  }

  /** The script and arguments that the task stands for. Its permissions give way to the tests' own. */
  task(name) {
    const given = this.next(`deno task ${name}`).split(" ").slice(3);
    const [script, ...args] = tasks[name].command.match(/\S+\.ts.*/)[0].split(" ");
    return { script, args: [...args, ...given] };
  }

  end() {
    assert.deepEqual(this.commands, [], "commands that no test runs");
  }
}

async function outputOf(program) {
  const { code, stdout, output } = await program.exited;
  assert.equal(code, 0, output);
  return stdout;
}

function printed(program, text) {
  return until(() => {
    assert.equal(program.code, undefined, program.stderr);
    return program.stdout.includes(text);
  }, `the client to print ${text}`);
}

Deno.test("the operator's guide gives a registered labeler, whose subscriber carries on through an upgrade", async () => {
  await using account = serveAccount();
  const port = freePort();
  await using world = new World({
    DID: undefined,
    SIGNING_KEY: undefined,
    TAP_URL: undefined,
    DB_PATH: undefined,
    PORT: `${port}`,
    PLC_URL: account.url,
    PDS_URL: account.url,
    RELAY_URL: account.url,
    ALLOW_PRIVATE_NETWORK: "true",
  }, { password: "choose-a-secret" });
  const guide = new Guide("docs/for-operators.md", {
    "labeler.example.org": "labeler.test",
    "http://127.0.0.1:2480": world.tap.url,
  });
  const answers = {
    LABELER_PASSWORD: "main-pw",
    NEXT_PUBLIC_LABELER_ENDPOINT: `http://127.0.0.1:${port}`,
    PLC_TOKEN: "GOOD",
  };
  const run = (name, env = {}) => {
    const { script, args } = guide.task(name);
    return outputOf(spawn(script, { args, env: { ...world.env, ...env }, cwd: world.folder.path }));
  };
  const start = () => world.start({}, guide.task("start").script);
  appendFileSync(world.folder.file(".env"), `${guide.settings}\n`);

  // A stand-in plays Tap, so this is only held to the Compose file.
  const collections = guide.next("TAP_BIND").match(/TAP_\w*COLLECTION\w*=\S+/g);
  assert.equal(collections.length, 2);
  for (const setting of collections) {
    assert.ok(
      Deno.readTextFileSync(`${ROOT}compose.yaml`).includes(`${setting.replace("=", ": ")}\n`),
      setting,
    );
  }

  await run("setup", answers);
  await start();
  const did = sampleDid(1);
  await world.send(newOrg(did, "likely-test"));
  assert.match(await run("doctor"), /streams labels that verify/);

  const app = spawn("examples/client.ts", { args: [LABELER_DID, "follow"], env: { PLC_URL: account.url } });
  await using _ = { [Symbol.asyncDispose]: () => app.kill("SIGKILL") };
  await printed(app, "likely-test");

  assert.match(await run("backup"), /backups/);
  await world.stop();
  guide.next("git pull");
  await start();
  assert.match(await run("set-labels", answers), /draft/);
  await world.send(profile(did, PROFILES.standard));
  await run("doctor");
  guide.end();

  await printed(app, "standard");
  assert.equal(
    app.stdout,
    `1 add likely-test ${did}\n2 remove likely-test ${did}\n3 add standard ${did}\n`,
    app.stderr,
  );
  const current = spawn("examples/client.ts", {
    args: [LABELER_DID, "query", "*"],
    env: { PLC_URL: account.url },
  });
  assert.equal(await outputOf(current), `standard ${did}\n`);
});

Deno.test("the guides for developers and organizations work on the demo", async (t) => {
  await using demo = await startDemo("0");
  const [{ did, handle }] = demo.network.originalAndCopy;
  await until(async () =>
    (await (await fetch(`${demo.url}/api/subjects/${handle}`)).json()).tier === "high-quality"
  );

  await t.step("for app developers", async () => {
    const guide = new Guide("docs/for-developers.md", { "http://127.0.0.1:8080": demo.url });
    assert.ok((await guide.curl()).labels.some(({ val, neg }) => val === "high-quality" && !neg));
    assert.match(await outputOf(guide.client()), new RegExp(`^high-quality ${did}$`, "m"));
    const follower = guide.client();
    await using _ = { [Symbol.asyncDispose]: () => follower.kill("SIGKILL") };
    await printed(follower, ` add high-quality ${did}\n`);
    assert.ok((await guide.curl()).receiptId > 0);
    const { results } = await guide.curl();
    assert.deepEqual(results.map(({ tier }) => tier), [
      "high-quality",
      "standard",
      "likely-test",
      "standard",
      "draft",
    ]);
    guide.end();
  });

  await t.step("the client says why a query gives nothing", async () => {
    const query = (subject) => spawn("examples/client.ts", { args: [demo.url, "query", subject] }).exited;
    const [byHandle, unknown] = [await query(handle), await query(sampleDid("nobody"))];
    assert.deepEqual([byHandle.code, unknown.code, unknown.stdout], [1, 0, ""]);
    assert.match(byHandle.stderr, /Resolve a handle/);
    assert.match(unknown.stderr, /has no label/);
  });

  await t.step("the client shows its usage for an address or a cursor that cannot work", async () => {
    for (const args of [[new URL(demo.url).host, "follow"], [demo.url, "follow", "9".repeat(23)]]) {
      const client = spawn("examples/client.ts", { args });
      await using _ = { [Symbol.asyncDispose]: () => client.kill("SIGKILL") };
      await until(() => client.stderr.includes("\n"));
      assert.match(client.stderr, /^Usage/);
    }
  });

  await t.step("the client refuses a label that another key signed", async () => {
    await using impostor = serveOnLoopback(({ url }) =>
      url.endsWith("/head")
        ? Response.json({ did: LABELER_DID, signingKey: PUBLIC_KEY })
        : fetch(url.replace(impostor.url, demo.url))
    );
    const { code, stdout, stderr } = await spawn("examples/client.ts", { args: [impostor.url, "query", did] })
      .exited;
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, /was not signed with/);
  });

  await t.step("for organizations, which /docs opens with", async () => {
    const guide = new Guide("docs/for-organizations.md", {
      "https://labeler.example.org": demo.url,
      "your-handle.example.org": handle,
    });
    assert.equal((await guide.curl()).subject, did);
    guide.end();

    const page = await (await fetch(`${demo.url}/docs`)).text();
    const [, opening] = /<\/h1><section>(.*?)<\/section>/s.exec(page);
    assert.match(opening, /<h2>What your label means<\/h2>/);
    assert.ok(opening.includes(`${demo.url}/api/subjects/`));
    const links = [...opening.matchAll(/href="([^"]+)"/g)].map(([, href]) => href);
    assert.ok(links.includes("/check"));
    for (const href of links) {
      assert.ok(
        href.startsWith("#")
          ? page.includes(`id="${href.slice(1)}"`)
          : (await fetch(new URL(href, demo.url))).ok,
        href,
      );
    }
  });
});
