/** Runs every command that has `--json`, and notes the keys of what it prints. */
import assert from "node:assert/strict";
import { writeLegacyLabels, writeLegacyTables } from "@/tests/support/legacy.ts";
import { newOrg, post, PUBLIC_KEY } from "@/tests/support/records.ts";
import { keysOf } from "./http_surface.ts";
import { appeal, CAST, CLAIM, playStory, Stage } from "./story.ts";

const jsonLines = (items) => items.map((item) => JSON.stringify(item)).join("\n");

/** It has a stage of its own, since the commands empty its lists and replace its database. */
export async function cliSurface() {
  await using stage = new Stage();
  await playStory(stage);
  const lines = [];
  async function run(command, args = [], env = {}) {
    const { stdout, stderr } = await stage.cli([...command.split(" "), ...args, "--json"], { env });
    assert.ok(stdout, `${command}: ${stderr}`);
    // One value for each line that starts one: `score` prints several.
    const values = stdout.trim().split(/\n(?=[{[])/).map((text) => JSON.parse(text));
    lines.push(...values.flatMap((value) => keysOf(value)).map((key) => `output ${command} has ${key}`));
    return values[0];
  }

  await onTheService(stage, run);
  await stage.stop();
  // With the service stopped, a command that writes wants the mode that the story left it in.
  stage.env.ORG_EMIT_MODE = "quarantine";
  await run("rescore --dry-run", [], { TEST_PDS_HOSTS: "127.0.0.1" });
  await run("rescore");
  await run("audit");
  await run("restore", [(await run("backup")).backup]);
  await run("reset");
  await onFiles(stage.folder, run);
  return lines;
}

async function onTheService(stage, run) {
  const { receiptId } = await stage.json(`/api/subjects/${CAST.high}`);
  await run("verify", [`${stage.url}/api/receipts/${receiptId}`, "--key", PUBLIC_KEY]);
  await run("doctor");
  await run("drift report");
  await run("drift summary", ["--hours", "24"]);

  const { quarantined: [held] } = await run("quarantine list");
  await run("quarantine show", [`${held.id}`]);
  await run("quarantine release", ["--all"]);
  await run("quarantine reject", ["--all"]);

  await run("override set", [CAST.junk, "standard", "--reason", "Checked", "--expires", "7d"]);
  await run("override list");
  await run("override lift", [CAST.junk]);

  await stage.call("/xrpc/com.atproto.moderation.createReport", await appeal(CAST.standard));
  await run("appeals resolve", ["1", "Done"]);
  await run("appeals list --all");
}

async function onFiles(folder, run) {
  const events = newOrg(CAST.junk, "likely-test").map((event, id) => ({ id, ...event }));
  await run("score", [folder.file("records.jsonl", jsonLines(events))]);
  await run("eval");

  const texts = [CLAIM, `${CLAIM}!`, CLAIM];
  await run("drift cluster", [
    folder.file("texts.jsonl", jsonLines(texts.map((text, id) => ({ id, text })))),
  ]);
  const posts = texts.map((text, index) => {
    const { did, action: operation, ...commit } = post(CAST.ann, `p${index}`, text).record;
    return { did, time_us: (Date.now() + index) * 1000, kind: "commit", commit: { ...commit, operation } };
  });
  await run("drift replay", [folder.file("posts.jsonl", jsonLines(posts))]);

  const labelwatch = folder.file("labelwatch.db");
  writeLegacyTables(labelwatch, { label_events: [{ target_did: CAST.ann, ts: new Date().toISOString() }] });
  await run("drift seed", ["--labelwatch-db", labelwatch]);

  await writeLegacyLabels(folder.file("older.db"), [[1, CAST.high, "standard"]]);
  await run("import", ["--labels", "older.db"], { DB_PATH: folder.file("imported.db") });
}
