import assert from "node:assert/strict";
import { nameMatchesHost } from "./name_match.ts";

const matches = ([name, host]) => nameMatchesHost(name, new URL(`https://${host}`).hostname);

Deno.test("nameMatchesHost accepts spellings, abbreviations and transliterations", () => {
  const pairs = [
    ["Oxfam", "www.oxfam.org.uk"],
    ["Acme", "acmefoundation.org"],
    ["Ma Earth", "maearth.com"],
    ["Alderwick River Trust", "alderwicktrust.org"],
    ["Society for the Protection of Eskerby Wetlands", "spew.org"],
    ["Instituto Valdeluz", "valdeluz.gob.mx"],
    ["Corvale Commons", "corvale.github.io"],
    ["Bürgerenergie Grünwehr", "gruenwehr.de"],
    ["Bürgerenergie Grünwehr", "grünwehr.de"],
    ["Фонд Светлолесье", "svetlolese.ru"],
    ["Фонд Светлолесье", "светлолесье.рф"],
    ["清溪岭湿地保护协会", "qingxiling.org.cn"],
    ["350", "350.org"],
  ];
  assert.deepEqual(pairs.filter((pair) => !matches(pair)), []);
});

Deno.test("nameMatchesHost refuses chance overlaps and public suffixes", () => {
  const pairs = [
    ["Oxfam", "x.com"],
    ["Smart Earth", "art.org"],
    ["Gob Collective", "valdeluz.gob.mx"],
    ["GitHub Friends", "corvale.github.io"],
    ["Alderwick River Trust", "facebook.com"],
    ["", "acme.org"],
    ["🌳", "acme.org"],
    ["Acme", "8.8.8.8"],
  ];
  assert.deepEqual(pairs.filter(matches), []);
});
