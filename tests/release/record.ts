/**
 * Writes a release's fixtures, from that release's checkout. A later one gets new files, under its own name:
 * `deno run --quiet -P=loopback tests/release/record.ts format_2`
 */
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { ROOT } from "@/tests/support/process.ts";
import { CAST, playStory, Stage } from "./story.ts";
import { measureSurface } from "./surface.ts";

const [name] = Deno.args;
assert.ok(name, "Give the name that the files start with");

function save(suffix, content) {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  Deno.writeFileSync(`${ROOT}tests/fixtures/${name}.${suffix}`, bytes, { createNew: true });
}

await using stage = new Stage();
await playStory(stage);

const { code, output } = await stage.cli(["backup", "backup.db"]);
assert.equal(code, 0, output);
save("backup.db.gz", gzipSync(Deno.readFileSync(stage.folder.file("backup.db")), { level: 9 }));
// What its subscribers and the PDS held at that moment.
const around = { labels: await stage.history(), records: [...stage.pds.records.values()] };
save("backup.json.gz", gzipSync(JSON.stringify(around)));

for (const [suffix, subject] of Object.entries({ receipt: CAST.high, pin_receipt: CAST.pinned })) {
  const { receiptId } = await stage.json(`/api/subjects/${subject}`);
  save(`${suffix}.json`, await stage.text(`/api/receipts/${receiptId}`));
}
save("surface.txt", `${(await measureSurface(stage)).join("\n")}\n`);
