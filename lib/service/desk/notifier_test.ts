import assert from "node:assert/strict";
import * as fc from "fast-check";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { HOUR, MINUTE } from "@/lib/base/clock.ts";
import { APPEAL } from "@/lib/store/decisions/reports.ts";
import { Rig } from "@/tests/support/engine.ts";
import {
  fullOrganization,
  fullProfile,
  identityMessage,
  newOrg,
  organization,
  profile,
  sampleDid,
} from "@/tests/support/records.ts";
import { inert } from "./news.ts";
import { Notifier } from "./notifier.ts";

const [ann, ben, cat] = [1, 2, 3].map(sampleDid);
const named = (
  did,
  displayName,
) => [organization(did, fullOrganization), profile(did, { ...fullProfile, displayName })];

function chat(rig) {
  const server = serveOnLoopback(async (request) => {
    const body = await request.json();
    if (room.status === 200) room.bodies.push(body);
    return new Response("", { status: room.status, headers: room.headers });
  });
  const room = {
    ...server,
    status: 200,
    bodies: [],
    problems: [],
    restart() {
      room.notifier = new Notifier({
        db: rig.db,
        settings: rig.config,
        url: `${server.url}/secret`,
        problems: () => room.problems,
        store: (announced) => room.storing = rig.command({ type: "announced", announced }),
      });
    },
    /** The lines that were delivered at this time, without the heading. */
    async at(time) {
      const before = room.bodies.length;
      await room.notifier.step(time, new AbortController().signal);
      await room.storing;
      return room.bodies.slice(before).flatMap(({ text }) => text.split("\n").slice(1));
    },
  };
  room.restart();
  return room;
}

Deno.test("news is batched, outlasts an outage and a restart, and names nothing deleted", async () => {
  using rig = await Rig.open();
  await using room = chat(rig);
  const appeal = (did, reportedBy = did) =>
    rig.command({ type: "report", reportedBy, subject: did, reasonType: APPEAL, reason: "Private" });
  await rig.send(
    named(ann, "Quince Trust"),
    named(ben, "<!channel> @everyone *Rowan* [a](https://b.example)"),
    named(cat, "Sloe Trust"),
  );
  assert.deepEqual(await room.at(0), []);

  await appeal(ann);
  await appeal(ben);
  await appeal(ann, cat);
  await appeal(ben, cat);
  Object.assign(room, { status: 429, headers: { "retry-after": "600" } });
  await room.at(1);
  assert.equal(room.notifier.failure, "The webhook answered with HTTP 429");
  room.status = 200;
  assert.deepEqual(await room.at(9 * MINUTE), []);

  await rig.send(identityMessage(ann, "deleted"));
  room.restart();
  assert.deepEqual(await room.at(0), [
    "1 new appeal, on “channel everyone Rowan a (https b example)”.",
    "2 new reports, on “channel everyone Rowan a (https b example)” and more.",
  ]);
  const { text, content, allowed_mentions } = room.bodies[0];
  assert.deepEqual([content, allowed_mentions], [text, { parse: [] }]);

  await appeal(cat);
  await rig.restart({ LABELER_EMIT_MODE: "quarantine" });
  await rig.send(newOrg(sampleDid(4)), newOrg(sampleDid(5)));
  assert.deepEqual(await room.at(MINUTE - 1), []);
  assert.deepEqual(await room.at(MINUTE), [
    "1 new appeal, on “Sloe Trust”.",
    "2 changes are held: 2 org to high-quality (emit-mode).",
  ]);
  await rig.send(named(sampleDid(4), "Alderwick Hill Trust"));
  room.restart();
  assert.deepEqual(await room.at(HOUR), []);
});

Deno.test("a health problem is told once it has lasted, once, and again when it is over", async () => {
  using rig = await Rig.open({ NEXT_PUBLIC_SITE_URL: "https://labels.example" });
  await using room = chat(rig);
  const lines = [];
  for (
    const [minute, problem] of ["Connecting", "", "5 are late", "6 are late", "7 are late", "", ""].entries()
  ) {
    room.problems = problem ? [problem] : [];
    lines.push(...await room.at(minute * MINUTE));
    if (minute === 3) room.restart();
  }
  assert.deepEqual(lines, [
    "Problem - 6 are late https://labels.example/admin/operations",
    "No longer a problem - 6 are late",
  ]);
});

Deno.test("no text can keep a sign that either chat reads as a mention, a link or markup", () => {
  const signs = fc.constantFrom(..."@<>&*_~`|[]#:./\\!\n\u202e＠", "everyone", "河");
  fc.assert(
    fc.property(fc.string({ unit: fc.oneof(signs, fc.string({ unit: "binary" })) }), (text) => {
      assert.doesNotMatch(inert(text, 50), /[@<>&*_~`|[\]#:./\\!\n\u202e＠]/);
    }),
    { seed: 1, numRuns: 300 },
  );
  assert.equal(inert("Río Claro 河川の会", 50), "Río Claro 河川の会");
});
