import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { matchesHost } from "@/lib/base/hosts.ts";
import { loadConfig } from "@/lib/operations/assembly/assembly.ts";
import { tempFolder } from "@/tests/support/process.ts";
import { LABELER_DID, PUBLIC_KEY, SIGNING_KEY } from "@/tests/support/records.ts";
import { parseEnvLines, readEnvLines } from "./env_file.ts";

const load = (env) =>
  loadConfig({ DID: LABELER_DID, SIGNING_KEY, TAP_URL: "http://127.0.0.1:2480/", ...env });

Deno.test("loadConfig has orglabeler's defaults", () => {
  const { PORT, HOST, METRICS_PORT, TRUSTED_PDS_HOSTS, TRUSTED_PDS_BONUS, DB_PATH, LABELERS } = load({
    PORT: " ",
  });
  assert.deepEqual(
    [PORT, HOST, METRICS_PORT, TRUSTED_PDS_HOSTS, TRUSTED_PDS_BONUS, DB_PATH, LABELERS],
    [8080, "0.0.0.0", undefined, ["certified.one", "gainforest.id"], 10, "data/assay.db", ["org"]],
  );
  assert.deepEqual(load({ TRUSTED_PDS_HOSTS: "" }).TRUSTED_PDS_HOSTS, []);
});

Deno.test("loadConfig names every bad variable, and shows no secret", () => {
  const bad = {
    DID: "labeler.sample",
    SIGNING_KEY: PUBLIC_KEY,
    PORT: "80a",
    LABELERS: "org,orgs",
    TAP_URL: "http://admin:hunter2@tap",
    PLC_URL: "plc.directory",
    ALLOW_PRIVATE_NETWORK: "maybe",
    TEST_PDS_HOSTS: "a.*.sample",
    TRUSTED_PDS_BONUS: "-1",
    ORG_LABEL_SUBJECT: "uri",
  };
  assert.throws(() => load(bad), ({ message }) => {
    assert.deepEqual(
      message.split("\n").map((line) => line.split(" must be ")[0]).sort(),
      Object.keys(bad).sort(),
    );
    return !message.includes(PUBLIC_KEY) && !message.includes("hunter2");
  });
  assert.throws(() => load({ SIGNING_KEY: "00".repeat(32) }), /SIGNING_KEY must be/);
  assert.throws(() => load({ SIGNING_KEY: "" }), /SIGNING_KEY is not set/);
});

Deno.test("loadConfig reads a key in base64url", () => {
  assert.equal(
    load({ SIGNING_KEY: Buffer.from(SIGNING_KEY, "hex").toString("base64url") }).SIGNING_KEY,
    SIGNING_KEY,
  );
});

Deno.test("loadConfig reduces host lists to patterns", () => {
  const patterns = load({ TEST_PDS_HOSTS: "https://Dev.Sample:8443/xrpc, *.test.sample., " }).TEST_PDS_HOSTS;
  assert.deepEqual(patterns, ["*.test.sample", "dev.sample"]);
  const hosts = ["dev.sample", "a.dev.sample", "a.b.test.sample", "test.sample", "latest.sample"];
  assert.deepEqual(hosts.filter((host) => matchesHost(host, patterns)), ["dev.sample", "a.b.test.sample"]);
});

Deno.test("a .env file reads the same however it was saved", () => {
  using folder = tempFolder();
  const text = '# café\nPORT=1\n\n  export HOST = "a #b"  # note\n';
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const saved of [`\ufeff${text}`, text.replaceAll("\n", "\r\n"), utf16, Buffer.from(text, "latin1")]) {
    const parsed = parseEnvLines(readEnvLines(folder.file(".env", saved)), ".env");
    assert.deepEqual({ ...parsed }, { PORT: "1", HOST: "a #b" });
  }
  assert.throws(() => parseEnvLines(["A=1", "PORT: 80"], ".env"), /\.env line 2 is not NAME=value/);
  assert.throws(() => parseEnvLines(['A="1', "B=2"], ".env"), /line 1 opens a quote/);
});
