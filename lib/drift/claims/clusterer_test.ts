import assert from "node:assert/strict";
import { readClaim } from "./claim.ts";
import { Clusterer } from "./clusterer.ts";
import { DEFAULT_CLAIM_CONFIG } from "./config.ts";

const DAM = "The Alder dam collapsed and 200 homes were flooded";
const assign = (clusterer, text) => clusterer.assign(readClaim(text));

function second(first, text) {
  const clusterer = new Clusterer();
  assign(clusterer, first);
  const { founded } = assign(clusterer, text);
  return founded ? founded.link && `${founded.link.relation}:${founded.link.reason}` : "same";
}

function unrelated(n) {
  const code = [...`${n}`].map((digit) => "bcfghjklmn"[digit]).join("");
  return `x${code}x y${code}x z${code}x`;
}

Deno.test("Clusterer joins paraphrases, near numbers and added details", () => {
  for (
    const text of [
      "Homes flooding after the collapse of Alder dam",
      `I can't believe ${DAM}`,
      `Not again, ${DAM}`,
      "About 210 homes flooded as Alder dam collapses",
      "According to the mayor, the Alder dam definitely collapsed, flooding 200 homes and 3 schools",
      "Alder dam collapsed, 200 homes flooded. I could not sleep last night",
    ]
  ) assert.equal(second(DAM, text), "same", text);
  assert.equal(second("東京で大きな地震が発生しました", "速報：東京で大きな地震が発生"), "same");
});

Deno.test("a loose likeness joins a cluster only where a second member has it too", () => {
  const first = "Corvale Motors ends production of the Falcon electric van";
  const loose = "Corvale Motors shuts its Falcon van factory, leaving dealers with stock";
  assert.equal(second(first, loose), "variant:wording");
  const clusterer = new Clusterer();
  const texts = [first, "Corvale Motors will end Falcon production at its northern factory", loose];
  assert.deepEqual(texts.map((text) => assign(clusterer, text).cluster), [1, 1, 1]);
});

Deno.test("Clusterer does not join claims that share only a name", () => {
  for (const text of ["My cat looks like Maria Okafor", "Maria Okafor is dead"]) {
    assert.notEqual(second("Maria Okafor won the election", text), "same");
  }
});

Deno.test("Clusterer links opposite polarity as a contradiction, in either order", () => {
  for (
    const pair of [
      ["Maria Okafor won the election", "Maria Okafor didn't win the election"],
      ["Maria Okafor won the election", "Maria Okafor lost the election"],
      ["The earth is flat", "The earth is not flat"],
      [DAM, `Fact check, false: ${DAM}`],
      [DAM, `${DAM}? Not true`],
      [DAM, `Posts saying that ${DAM} are incorrect`],
      ["候補者は市長選挙に当選した", "候補者は市長選挙に落選した"],
      [DAM, `That is a lie: ${DAM}`],
      ["O navio afundou no porto de Santos", "É boato que o navio afundou no porto de Santos"],
      ["El barco se hundió en el puerto", "Es mentira que el barco se hundió en el puerto"],
      ["Der Verein hat das Finale in Kassel gewonnen", "Der Verein hat das Finale in Kassel verloren"],
      ["駅前の工場で火災が発生した", "駅前の工場で火災が発生したというのはウソ"],
      ["She calls the moon landing a hoax", "She never calls the moon landing a hoax"],
      ["He did not win and will concede tonight", "He did not win and will not concede tonight"],
      ["Die Brücke in Köln steht", "Die Brücke in Köln steht nicht"],
      ["東京で大きな地震が発生しました", "東京で大きな地震が発生していません"],
    ]
  ) {
    assert.equal(second(pair[0], pair[1]), "contradiction:polarity", pair[1]);
    assert.equal(second(pair[1], pair[0]), "contradiction:polarity", pair[1]);
  }
});

Deno.test("Clusterer gathers corrections in one cluster", () => {
  const clusterer = new Clusterer();
  const texts = [DAM, "The Alder dam has not collapsed", "Hoax: Alder dam collapsed", "Alder dam collapsed!"];
  assert.deepEqual(texts.map((text) => assign(clusterer, text).cluster), [1, 2, 2, 1]);
});

Deno.test("Clusterer links other numbers and years as variants", () => {
  assert.equal(second(DAM, DAM.replace("200", "5,000")), "variant:numbers");
  assert.equal(
    second("The Alder dam was inspected in 2019", "The Alder dam was inspected in 2024"),
    "variant:numbers",
  );
});

Deno.test("Clusterer parts two figures even where the founder has none", () => {
  const clusterer = new Clusterer();
  const texts = [DAM.replace("200", ""), DAM, DAM.replace("200", "5,000")];
  assert.deepEqual(texts.map((text) => assign(clusterer, text).cluster), [1, 1, 2]);
});

Deno.test("Clusterer parts claims about other people, or the same people in other roles", () => {
  for (
    const pair of [
      [
        "Singer Ada Brill was hurt in a kayaking accident",
        "Singer Nell Corr was hurt in a kayaking accident",
      ],
      ["Okafor banned the school lunch programme", "Lindqvist banned the school lunch programme"],
      ["Vestria sued Tormark over fishing rights", "Tormark sued Vestria over fishing rights"],
      ["vestria sued tormark over fishing rights", "tormark sued vestria over fishing rights"],
    ]
  ) assert.notEqual(second(...pair), "same", pair[1]);
  assert.equal(
    second("Vestria sued Tormark over fishing rights", "Tormark was sued by Vestria over fishing rights"),
    "same",
  );
  assert.equal(second("Okafor lost the county election", "Okafor did not win the county election"), "same");
});

Deno.test("Clusterer calls nothing a contradiction that is not the same claim", () => {
  assert.doesNotMatch(
    `${second(DAM, "The Alder dam visitor centre never flooded last summer")}`,
    /contradiction/,
  );
});

Deno.test("Clusterer follows a wording through a member, but not away from the founder", () => {
  const words = "amber birch cedar delta ember fjord grove heath inlet jetty knoll ledge marsh north ocean"
    .split(" ");
  const clusterer = new Clusterer();
  const clusters = [0, 2, 4, 6].map((from) =>
    assign(clusterer, words.slice(from, from + 8).join(" ")).cluster
  );
  assert.deepEqual(clusters, [1, 1, 1, 2]);
});

Deno.test("Clusterer carries on from stored members", () => {
  const restarted = new Clusterer();
  restarted.restore({ id: 40, members: [readClaim(DAM).signature], posts: 1 });
  assert.equal(assign(restarted, "Homes flooding after the collapse of Alder dam").cluster, 40);
  assert.equal(assign(restarted, unrelated(1)).cluster, 41);
  restarted.remember(readClaim(unrelated(2)).spelling, 40);
  assert.equal(assign(restarted, unrelated(2)).cluster, 40);
});

Deno.test("Clusterer never returns to a forgotten cluster", () => {
  const clusterer = new Clusterer();
  assign(clusterer, DAM);
  assert.deepEqual([clusterer.forget(1), clusterer.forget(1), clusterer.size], [true, false, 0]);
  const { cluster, founded } = assign(clusterer, DAM);
  assert.deepEqual([cluster, founded.link], [2, null]);
});

Deno.test("Clusterer stays within its capacity, and keeps a claim that spread through a silence", () => {
  const clusterer = new Clusterer({ ...DEFAULT_CLAIM_CONFIG, maxClusters: 20 });
  for (let n = 0; n < 10; n++) assign(clusterer, DAM);
  for (let n = 0; n < 500; n++) assert.ok(assign(clusterer, unrelated(n)).founded);
  assert.equal(clusterer.size, 20);
  assert.equal(assign(clusterer, "Homes flooding after the collapse of Alder dam").cluster, 1);
  assert.ok(assign(clusterer, unrelated(0)).founded);
});

Deno.test("a claim that resembles only one outlying member does not join its cluster", () => {
  const signatureOf = (text) => readClaim(text).signature;
  const core = "amber birch cedar delta ember fjord grove heath";
  const members = [core, `${core} inlet`, `${core} jetty`, "amber birch cedar delta knoll ledge marsh north"];
  const clusterOf = (texts, text) => {
    const clusterer = new Clusterer();
    clusterer.restore({ id: 1, members: texts.map(signatureOf), posts: 4 });
    return assign(clusterer, text).cluster;
  };
  const claim = "amber birch cedar knoll ledge ocean plain quarry";
  assert.equal(clusterOf(members.slice(-1), claim), 1);
  assert.equal(clusterOf(members, claim), 2);
  assert.equal(clusterOf(members, "amber birch cedar knoll ledge marsh north ocean"), 1);
});

Deno.test("a claim joins a much closer cluster before an older one", () => {
  const clusterer = new Clusterer();
  const shared = "amber birch cedar delta ember";
  [`${shared} knoll ledge marsh`, `${shared} fjord ocean plain`].forEach((text, at) =>
    clusterer.restore({ id: at + 1, members: [readClaim(text).signature], posts: 1 })
  );
  assert.equal(assign(clusterer, `${shared} fjord grove heath`).cluster, 2);
});
