import assert from "node:assert/strict";
import * as fc from "fast-check";
import { formatFingerprint, readClaim } from "./claim.ts";
import { DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { mutate } from "./mutations.ts";
import { assertiveness } from "./reading.ts";
import { decodeSignature, encodeSignature } from "./signature.ts";

const TEXTS = [
  "Officials say 10,400 people weren't evacuated in Valencia",
  "The bridge on Hauptstraße in Köln is closed",
  "Правительство закрыло мост через реку",
  "東京で大きな地震が発生し、新幹線が止まっています。",
  "서울에서 큰 지진이 발생했습니다",
  "รัฐบาลประกาศปิดสะพานข้ามแม่น้ำ",
  "सरकार ने नदी का पुल बंद किया",
];

fc.configureGlobal({ seed: 1 });

Deno.test("readClaim passes a sentence in any script, and gates chatter", () => {
  for (const text of TEXTS) assert.ok(readClaim(text), text);
  for (
    const text of [
      "",
      "Hello",
      "lovely weather",
      "😱😱😱",
      "12 34 56",
      "so is it the",
      "はい",
      "wow https://a.example/b",
    ]
  ) {
    assert.equal(readClaim(text), null, text);
  }
  assert.ok(readClaim("lovely weather", { ...DEFAULT_CLAIM_CONFIG, minAlphaTokens: 2 }));
});

Deno.test("readClaim counts numbers toward the gate, and not mentions or runs of hashtags", () => {
  assert.ok(readClaim("Inflation hits 9%"));
  assert.equal(readClaim("@ann.example @ben.example @cy.example nice #moss #fern #lichen"), null);
  const bare = readClaim("The #ferry sank off Istlemoor").fingerprint;
  for (
    const extra of [
      "@ann.example",
      "#sea #news",
      "| Coast Desk | Get more from us",
      "- read the rest of it at the Coast Desk",
    ]
  ) {
    assert.equal(readClaim(`The ferry sank off Istlemoor ${extra}`).fingerprint, bare, extra);
  }
});

Deno.test("readClaim finds no marker inside a word or in another language's word", () => {
  for (
    const text of [
      "O navio afundou no porto de Santos no segundo dia",
      "駅前の道路は街灯が少ないので危ない",
      "オンデマンド配信の料金が変わる。しかも来月から",
      "The wreck lies beside a fake lighthouse",
      "No, the ferry sank on 3 May",
    ]
  ) {
    const { signature: { negators, denied }, stance } = readClaim(text);
    assert.deepEqual([negators, denied, stance.hedges, stance.attributions], [0, false, 0, 0], text);
  }
});

Deno.test("readClaim keeps the fingerprint under edits of the surface and of stance", () => {
  for (const text of TEXTS) {
    for (const name of ["whitespace", "casefold", "punct", "emoji", "url", "stance"]) {
      for (let turn = 0; turn < 4; turn++) {
        const edited = mutate(text, name, turn);
        assert.equal(readClaim(edited).fingerprint, readClaim(text).fingerprint, edited);
      }
    }
  }
});

// Stored fingerprints depend on these. If they change, raise FINGERPRINT_VERSION and migrate.
Deno.test("readClaim gives the fingerprints of version 2", () => {
  assert.deepEqual(TEXTS.map((text) => formatFingerprint(readClaim(text).fingerprint)), [
    "ff9580119a16b",
    "c0e9cb8cd9c14",
    "d573032e59468",
    "20f60d2ed9a02",
    "17f6d48be2aa6",
    "34acaa7c3a0ca",
    "9446465c2bd8a",
  ]);
});

Deno.test("readClaim names the kind by precedence", () => {
  const kinds = {
    "New York bans 250 cars": "entity",
    "The flood took 250 cars in Valencia": "quantity",
    "The flood took cars in Valencia https://example.com/1": "domain",
    "The flood took cars in Valencia": "entity",
    "The flood reportedly took cars": "span",
    "Floods took the cars": "text",
  };
  for (const [text, kind] of Object.entries(kinds)) assert.equal(readClaim(text).kind, kind, text);
});

Deno.test("readClaim reads numbers however they are written", () => {
  const numbers = {
    "10,400": 10400,
    "10.400": 10400,
    "10.4k": 10400,
    "2,5 million": 2.5e6,
    "twenty-five": 25,
    "0.125": 0.125,
  };
  const abroad = {
    "O rio levou 7 mil casas da vila": 7e3,
    "El río se llevó 2 millones de árboles": 2e6,
    "洪水で4万2千戸が停電した": 42e3,
  };
  for (const [text, value] of Object.entries(abroad)) {
    assert.deepEqual(readClaim(text).signature.numbers, [value]);
  }
  for (const [written, value] of Object.entries(numbers)) {
    assert.deepEqual(readClaim(`The flood took ${written} homes`).signature.numbers, [value]);
  }
});

Deno.test("readClaim scores hedges, boosters and attribution apart", () => {
  const stance = (frame) => readClaim(`${frame} the dam collapsed`).stance;
  assert.deepEqual(stance("Sources say maybe"), { hedges: 1, boosters: 0, attributions: 1 });
  assert.deepEqual(["Maybe", "", "Reportedly", "No doubt"].map((frame) => assertiveness(stance(frame))), [
    0.25,
    0.5,
    0.5,
    0.75,
  ]);
});

Deno.test("a signature of any text survives storage", async () => {
  const part = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.lorem(),
    fc.constantFrom("not", "9".repeat(400), "1,2.3", ...TEXTS),
  );
  await fc.assert(fc.property(fc.array(part), (parts) => {
    const { signature } = readClaim(`dam bridge river flood ${parts.join(" ")}`);
    assert.deepEqual(decodeSignature(encodeSignature(signature)), signature);
  }));
});
