import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { labelerDocument } from "@/lib/protocol/labels/did_document.ts";
import { checkSource, checkStream } from "@/lib/operations/setup/checks.ts";
import { serveAccount } from "@/tests/support/account.ts";
import { writeLegacyLabels } from "@/tests/support/legacy.ts";
import { freePort, ROOT, runCli, spawn, tempFolder } from "@/tests/support/process.ts";
import { LABELER_DID, newOrg, PUBLIC_KEY, sampleDid } from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";

/** Gives the program's result, and ends one that runs on instead. */
async function ending(program) {
  await until(() => program.code !== undefined || /Listening|demo is at/.test(program.stdout));
  return await program.kill("SIGKILL");
}

Deno.test("a mistyped path to the older databases stops the start, which can then be put right", async () => {
  await using world = new World({ DB_PATH: undefined });
  await writeLegacyLabels(world.folder.file("labels.db"), [[7, sampleDid(1), "standard"]]);
  world.folder.file(".env", "LABELER_EMIT_MOD=quarantine\nTAP_ULR=x\n");
  const refused = await ending(world.spawn({ LABELS_DB_PATH: "./lables.db" }));
  assert.match(refused.stderr, /LABELS_DB_PATH is \.\/lables\.db.*Did you mean labels\.db/);
  assert.match(refused.stderr, /LABELER_EMIT_MOD is not a setting.*Did you mean LABELER_EMIT_MODE/);
  assert.deepEqual([refused.code, existsSync(world.folder.file("assay.db"))], [1, false]);
  const env = { LABELS_DB_PATH: "./labels.db", ACTIVITY_DB_PATH: "./activty.db" };
  const { stdout } = await world.cli(["doctor"], { env });
  assert.match(stdout, /FAIL +database +ACTIVITY_DB_PATH is \.\/activty\.db/);
  assert.match(stdout, /WARN +settings +TAP_ULR .*Did you mean TAP_URL/);
  assert.doesNotMatch(stdout, /All values are valid/);

  await world.start({ LABELS_DB_PATH: "./labels.db" });
  Deno.removeSync(world.folder.file("labels.db"));
  await world.restart({ LABELS_DB_PATH: "./labels.db" });
  assert.equal((await world.json("/health")).labelSeq, 7);
});

Deno.test("doctor's checks fail on Tap's webhook mode and on another labeler's address", async () => {
  await using world = new World({}, { isInWebhookMode: true });
  await assert.rejects(
    checkSource({ TAP_URL: world.tap.url, LABELERS: ["org"] }),
    /webhook mode.*TAP_WEBHOOK_URL/,
  );

  const other = sampleDid("other");
  for (const [health, labels] of [[{ did: other }, []], [{}, [{ src: other }]]]) {
    await using labeler = serveOnLoopback((request) => {
      const { pathname, searchParams } = new URL(request.url);
      if (pathname === "/health") return Response.json(health);
      if (pathname.endsWith("queryLabels")) {
        return Response.json({ labels: searchParams.has("sources") ? [] : labels });
      }
      return Deno.upgradeWebSocket(request).response;
    });
    await assert.rejects(
      checkStream(labeler.url, labelerDocument(LABELER_DID, PUBLIC_KEY, labeler.url)),
      new RegExp(`is the labeler ${other}, where ${LABELER_DID} was expected`),
    );
  }
});

Deno.test("setup takes a bare host for its https address", async () => {
  await using account = serveAccount();
  const env = { PLC_URL: account.url, PDS_URL: account.url, ALLOW_PRIVATE_NETWORK: "true" };
  using folder = tempFolder();
  const host = `127.0.0.1:${freePort()}`;
  const setup = (...args) => runCli(["setup", "labeler.test", "main-pw", ...args], { env, cwd: folder.path });
  assert.match((await setup("localhost")).stderr, /must be an https:\/\/ address/);
  const { code, output } = await setup(host, "GOOD");
  assert.equal(code, 0, output);
  assert.equal(account.state.services.atproto_labeler.endpoint, `https://${host}`);
});

Deno.test("a pin is confirmed under its label value, however that was spelled", async () => {
  await using world = await World.start();
  await world.send(newOrg(sampleDid(1), "standard"));
  const { stdout } = await world.cli(["override", "set", sampleDid(1), "High_Quality", "--reason", "Known"]);
  assert.match(stdout, /is pinned to high-quality\n/);
});

Deno.test("--help describes a program and does not run it", async () => {
  await using world = new World();
  const programs = {
    start: "main.ts",
    demo: "demo/main.ts",
    dev: "cli/dev.ts",
    package: "cli/package.ts",
    install: "cli/install.ts",
    docs: "cli/write_docs.ts",
  };
  const { tasks } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  for (const [task, script] of Object.entries(programs)) {
    const args = [...task === "install" ? ["bin"] : [], "--help"];
    const { code, output } = await ending(spawn(script, { args, env: world.env, cwd: world.folder.path }));
    assert.match(output, new RegExp(`^Usage: deno task ${task}`));
    assert.deepEqual([code, readdirSync(world.folder.path)], [0, []]);
    assert.ok(tasks[task].command.endsWith(script), `${task} gives its arguments to another program`);
  }
});

Deno.test("the image's entry point takes a start command that names the program again", async () => {
  using folder = tempFolder();
  const { code, stdout } = await runCli(["deno", "task", "start", "--help"], { cwd: folder.path });
  assert.deepEqual([code, stdout.split("\n")[0]], [0, "Usage: assay start [options]"]);
});

Deno.test("a failed import leaves nothing", async () => {
  await using world = new World({ DB_PATH: "new/data/assay.db" });
  await writeLegacyLabels(
    world.folder.file("labels.db"),
    [[1, sampleDid(1), "standard"]],
    sampleDid("other"),
  );
  const { code, stderr } = await world.cli(["import", "--labels", "labels.db"]);
  assert.match(stderr, /was not imported/);
  assert.deepEqual([code, readdirSync(world.folder.path)], [1, ["labels.db"]]);
});

Deno.test("score ends with a count by tier, away from its results", async () => {
  using folder = tempFolder();
  const input = [newOrg(sampleDid(1)), newOrg(sampleDid(2)), newOrg(sampleDid(3), "likely-test")].flat()
    .map((event, id) => JSON.stringify({ id, ...event })).join("\n");
  const { stdout, stderr } = await runCli(["score", "--json", "-"], { cwd: folder.path, input });
  assert.match(stderr, /^3 organizations: 1 likely-test, 2 high-quality\n$/m);
  assert.equal(stdout.trim().split("\n").map((line) => JSON.parse(line)).length, 3);
});

Deno.test("reset and restore ask on a terminal, and not in a script", {
  // util-linux's script gives a command a terminal.
  ignore: Deno.build.os !== "linux" || !existsSync("/usr/bin/script"),
}, async () => {
  await using world = await World.start();
  await world.stop();
  await world.cli(["backup", "copy.db"]);
  const typing = async (answer, args) => {
    const command =
      `'${Deno.execPath()}' run -q --config '${ROOT}deno.json' -P=database '${ROOT}cli/main.ts' ${args}`;
    const child = new Deno.Command("/usr/bin/script", {
      args: ["-qec", command, "/dev/null"],
      cwd: world.folder.path,
      env: { ...world.env, INIT_CWD: world.folder.path },
      stdin: "piped",
      stdout: "piped",
    }).spawn();
    const keys = child.stdin.getWriter();
    let screen = "";
    for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
      const wasAsked = screen.includes("Go on?");
      screen += text;
      if (!wasAsked && screen.includes("Go on?")) await keys.write(new TextEncoder().encode(`${answer}\r`));
    }
    await keys.close().catch(() => {});
    await child.status;
    return screen;
  };
  assert.match(await typing("", "reset"), /Go on\?.*Nothing was changed/s);
  assert.ok(!existsSync(world.folder.file("backups")));
  assert.match(await typing("y", "restore copy.db"), /Go on\?.*Restored/s);
  assert.match((await world.cli(["reset"])).stdout, /^Backed up/);
});

Deno.test(
  "SIGTERM to the dev task ends both of its watchers",
  { ignore: Deno.build.os === "windows" },
  async () => {
    // The real task, over two stand-ins, so that nothing is rebuilt under the other tests.
    using folder = tempFolder();
    const { dev } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`)).tasks;
    folder.file(
      "main.ts",
      `console.log("pid", Deno.pid); Deno.addSignalListener("SIGTERM", () => Deno.exit());
    setInterval(() => {}, 1000);`,
    );
    for (const name of ["routes", "components", "islands", "lib", "workers", "static"]) {
      Deno.mkdirSync(
        folder.file(name),
      );
    }
    const tasks = {
      start: { command: "deno run main.ts" },
      build: "deno run --watch main.ts",
      dev: dev.command.replace("cli/dev.ts", `--config '${ROOT}deno.json' '${ROOT}cli/dev.ts'`),
    };
    folder.file("deno.json", JSON.stringify({ tasks, permissions: { service: {} } }));
    const task = new Deno.Command(Deno.execPath(), {
      args: ["task", "dev"],
      cwd: folder.path,
      env: { NO_COLOR: "1" },
      stdout: "piped",
      stderr: "null",
    }).spawn();
    let [output, isClosed] = ["", false];
    // The pipe closes only when the last process that holds it has gone.
    const reading = task.stdout.pipeThrough(new TextDecoderStream())
      .pipeTo(new WritableStream({ write: (text) => void (output += text) })).then(() => isClosed = true);
    const pids = () => [...output.matchAll(/pid (\d+)/g)].map(([, pid]) => Number(pid));
    try {
      await until(() => pids().length === 2);
      task.kill("SIGTERM");
      await until(() => isClosed, "the watchers to end");
    } finally {
      for (const pid of isClosed ? [] : pids()) Deno.kill(pid, "SIGKILL");
      await Promise.all([reading, task.status]);
    }
  },
);
