import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { readClaimFacts } from "@/lib/drift/store/claim_facts.ts";
import { card, DETECTING, EMITTING, quoting, says } from "@/tests/support/posts.ts";
import { Rig } from "@/tests/support/engine.ts";
import { SAMPLE_BLOB } from "@/demo/messages.ts";
import { driftLabeler, findingsFor } from "./labeler.ts";
import { DRIFT_RULES } from "./rules.ts";

const DAM = "the Alder dam collapsed in the storm";
const LINK = "https://example.com/dam";
const PICTURE = { embed: { images: [{ image: SAMPLE_BLOB }] } };
const SPEECH = "the harbour bridge will stay closed until spring";

/** The rules that fire on the last of one author's posts. Each is a text, or a text and more of its record. */
async function fired(posts, { env = {}, others = [] } = {}) {
  using rig = await Rig.open({ ...DETECTING, ...env });
  const messages = posts.map((post) => says(1, ...[post].flat()));
  await rig.ingest(others, messages);
  const facts = readClaimFacts(rig.db, messages.at(-1).uri);
  return facts ? findingsFor(facts, rig.config).map(({ id }) => id) : [];
}

const CASES = {
  provenance_laundering: {
    fires: [
      [`Reportedly ${DAM}`, DAM],
      [`According to Reuters ${DAM} ${LINK}`, DAM],
      [`According to the coast guard, ${DAM}`, `Reportedly ${DAM}`],
      [`The mayor said ${DAM}`, [DAM, PICTURE]],
      [`Reportedly ${DAM} | Valley Blog`, `${DAM} | Valley Blog`],
      [`Reportedly ${DAM}`, `@friend.example ${DAM}`],
      [`According to @reuters.example, ${DAM}`, DAM],
      [`${DAM}, according to @reuters.example`, DAM],
      [`Reportedly ${DAM}`, "Lovely weather in the hills", `Did ${DAM}?`, DAM],
      ["De acordo com a prefeitura, a ponte velha desabou no rio", "A ponte velha desabou no rio"],
      ["Según los bomberos, el puente viejo se hundió anoche", "El puente viejo se hundió anoche"],
      ["Laut Polizei ist die alte Brücke in Kassel eingestürzt", "Die alte Brücke in Kassel ist eingestürzt"],
      ["消防によると駅前の工場で火災が発生した", "駅前の工場で火災が発生した"],
    ],
    rests: [
      [DAM, `Reportedly ${DAM}`],
      [`Reportedly ${DAM}`, `Sources say ${DAM}`],
      [`Reportedly ${DAM}`, `${DAM} ${LINK}`],
      [`According to Reuters ${DAM}`, `Reuters: ${DAM}`],
      [`According to Reuters ${DAM}`, `${DAM} #Reuters #news`],
      [`According to Reuters ${DAM}`, `If ${DAM}`],
      [`According to Reuters ${DAM}`, `${DAM} | Reuters`],
      [`According to Reuters ${DAM} | Reuters`, `${DAM} | Reuters`],
      [`According to Reuters ${DAM}`, `${DAM}, per @reuters.example`],
      [`Reportedly ${DAM}`, `${DAM} via @coastguard.example`],
      [`According to Reuters ${DAM}`, `@reuters.example reports ${DAM}`],
      [
        "Según los bomberos, el puente viejo se hundió anoche",
        "El puente viejo se hundió anoche, según @bomberos.example",
      ],
      [`According to Reuters ${DAM}`, `Police say ${DAM}`],
      [`Reportedly ${DAM}`, `I was wrong that ${DAM}`],
      [`Reportedly ${DAM}`, "The Alder dam has not collapsed in the storm"],
      [`Reportedly ${DAM}`, "The Birch dam collapsed in the storm"],
      [`Reportedly ${DAM}`, "The Alder dam collapsed, so the valley school and the ferry are shut all week"],
      ["My neighbour says the corner bakery opens on Sundays", "The corner bakery opens on Sundays"],
    ],
  },
  assertiveness_increase: {
    fires: [
      [`Maybe ${DAM}`, DAM],
      [`${DAM} ${LINK}`, `Confirmed: ${DAM} ${LINK}`],
      ["The minister may have hidden the flood report", "The minister has hidden the flood report"],
      ["駅前の工場で火災が発生したらしい", "駅前の工場で火災が発生した"],
    ],
    rests: [
      [DAM, `Reportedly ${DAM}`],
      [`Maybe ${DAM}`, `Reportedly ${DAM}`],
      [DAM, `Confirmed: ${DAM} ${LINK}`],
      [`Confirmed: ${DAM}`],
      ["The Alder dam collapsed in May during the storm", "The Alder dam collapsed during the storm"],
      ["Minister Joan May resigned over the flood report", "Minister Joan resigned over the flood report"],
      ["駅前の新しい図書館は素晴らしい建物だ", "駅前の新しい図書館は建物だ"],
    ],
  },
  repeat_claim_no_new_evidence: {
    fires: [[DAM, DAM], [`${DAM} ${LINK} ${LINK}2`, `${DAM} ${LINK}?utm_source=x`]],
    rests: [
      [DAM],
      [`${DAM} ${LINK}`, `${DAM} ${LINK}2`],
      ...[
        "Good night friends, the stars are bright",
        "Tilequest 412 3/6 longest run",
        "Fog over the northern marsh",
        "I baked three loaves of rye bread",
        "Is the Alder dam safe after the storm?",
      ].map((text) => [text, text]),
      ["The river gauge reads 1,301 at Alder bridge", "The river gauge reads 1,302 at Alder bridge"],
      [["", card(DAM)], ["", card(DAM)]],
    ],
  },
  quote_mismatch: {
    fires: [
      [["The mayor: “the harbour bridge will stay closed until winter”", card(`Mayor: “${SPEECH}”`)]],
      [[
        "The mayor: “the harbour bridge will not stay closed until spring”",
        card("Bridge news", LINK, `He said "${SPEECH}"`),
      ]],
      [`The mayor: "${SPEECH}"`, 'The mayor: "the harbour bridge will stay closed until winter"'],
    ],
    rests: [
      [`The mayor: “${SPEECH}”`],
      [`According to Reuters ${DAM}`],
      [["The mayor: “the harbour bridge will stay closed”", card(`Mayor: “${SPEECH}”`)]],
      [["The mayor: “the harbour bridge will stay closed until winter”", card(SPEECH)]],
      [[
        'The cinema shows "Long Winter River Road" tonight',
        card('Review: "Long Summer River Road" is dull'),
      ]],
    ],
  },
  time_inconsistency: {
    fires: [[`On 2026-03-09 ${DAM}`], ["The Corvale granary burned down on 2026-03-20"]],
    rests: [
      [`On 2026-03-02 ${DAM}`],
      ["The Alder dam will reopen on 2026-03-09"],
      ["The harbour fair opens on 2026-03-09"],
      ["The harbour fair was moved to 2026-03-09"],
      ["The harbour fair on 2026-03-09 was praised by the council"],
      ["Stadtfest am 2026-03-09 auf dem Marktplatz"],
      [`On 2026-19-45 ${DAM}`],
      [`${DAM} ${LINK}/2027-01-01`],
    ],
  },
};

for (const { id } of DRIFT_RULES) {
  for (const [kind, wanted] of [["fires", true], ["rests", false]]) {
    Deno.test(`${id} ${kind} where its label says`, async () => {
      const wrong = [];
      for (const posts of CASES[id][kind]) {
        if ((await fired(posts)).includes(id) !== wanted) wrong.push(posts);
      }
      assert.deepEqual(wrong, []);
    });
  }
}

Deno.test("a quotation is held against the quoted post, which is also a source", async () => {
  const original = says(2, SPEECH);
  const quote = (words) => [`The mayor wrote "${words}"`, quoting(original)];
  const others = [original];
  assert.deepEqual(await fired([quote(SPEECH.replace("harbour", "railway"))], { others }), [
    "quote_mismatch",
  ]);
  assert.deepEqual(await fired([quote(SPEECH)], { others }), []);
  assert.deepEqual(await fired([`Reportedly ${DAM}`, [DAM, quoting(original)]], { others }), []);
});

Deno.test("ASSERTIVENESS_DELTA sets the rise that counts", async () => {
  const env = { ASSERTIVENESS_DELTA: "0.5" };
  assert.ok(!(await fired([`Maybe ${DAM}`, DAM], { env })).includes("assertiveness_increase"));
  assert.ok((await fired([`Maybe ${DAM}`, `Definitely ${DAM}`], { env })).includes("assertiveness_increase"));
});

Deno.test("only the chosen rules publish, and their labels carry the post's CID", async () => {
  const published = async (env) => {
    using rig = await Rig.open({ ...EMITTING, ...env });
    const posts = [says(1, `Reportedly ${DAM}`), says(1, `Definitely ${DAM}`), says(2, DAM), says(2, DAM)];
    await rig.send(posts);
    for (const { uri, cid } of rig.history()) {
      assert.equal(
        cid,
        posts.find((post) => post.uri === uri).record.cid,
      );
    }
    return rig.history().map(({ val }) => val).sort();
  };
  assert.deepEqual(await published({}), [
    "assertiveness-increase-possible",
    "provenance-laundering-possible",
  ]);
  assert.deepEqual(
    await published({ DRIFT_PUBLISH_RULES: "repeat_claim_no_new_evidence" }),
    Array(2).fill("repeat-claim-no-new-evidence"),
  );
});

Deno.test("judge takes the facts of rule version 1 without throwing", () => {
  const claim = {
    cluster: 1,
    observedAt: 0,
    post: { cites: true, sources: ["a"] },
    previous: {},
    editedFrom: null,
  };
  assert.equal(
    driftLabeler.judge({ subject: "at://did:example:a/b/c", records: [], claim }, loadRules({}), 1),
    null,
  );
});

Deno.test("a post of any shape is stored or passed over, and never rejected", async () => {
  using rig = await Rig.open(DETECTING);
  const key = fc.constantFrom(
    ..."features uri external record media images title description parent".split(" "),
  );
  const junk = fc.jsonValue({ maxDepth: 1 }).chain((leaf) =>
    fc.anything({ key, maxDepth: 4, values: [fc.constant(leaf), fc.constant(`"${DAM}"`)] })
  );
  const text = fc.constantFrom("", "False!", `On 2026-03-09 “${DAM}”`);
  const records = await fc.sample(
    fc.record({ text, embed: junk, facets: junk, reply: junk, langs: junk, createdAt: junk }),
    {
      seed: 1,
      numRuns: 300,
    },
  );
  const outcomes = await rig.ingest(records.map(({ text, ...more }, n) => says(n % 3, text, more)));
  assert.deepEqual(new Set(outcomes), new Set(["stored", "ignored"]));
});
