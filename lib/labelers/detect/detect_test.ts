import assert from "node:assert/strict";
import { detect } from "./detect.ts";

const list = (text) => text.split(/\s*[|\n]\s*/).filter(Boolean);
const flagged = (kind) => (text) => detect(kind, "field", text).signal !== undefined;
const assertFlagged = (kind, text) => assert.deepEqual(list(text).filter((item) => !flagged(kind)(item)), []);
const assertPassed = (kind, text) => assert.deepEqual(list(text).filter(flagged(kind)), []);

Deno.test("detect flags the names that orglabeler flags as junk", () =>
  assertFlagged(
    "name",
    `HC Community Demo | Ma Earth (Dev) | Ma Earth Staging | Alpha QA Org | Staging E2E Org mn8y027w | Sandbox Org
     Fixture Org | tobytest | exclusivecgstester1 | Seed Data Org | Org demo new DB | Published | Unpublished org
     CHANGES REQUESTED ORG | ORG | ORG 1 | First org | New Org | DripsOrrrrr | test org | demo | dev | staging | qa
     e2e | sandbox | fixture | my first organization | org_12 | asdf | placeholder | delete me | ignore | zzz | foo
     bar | abc | 123 | wip | todo | untitled | sample | example | hello | hello there | hi | hey | this is fine
     no title | n/a | none | null | undefined | blank | draft | temp | tmp | unknown | dummy | mock | tbd
     coming soon | not set | not specified | to be determined | unlisted | Lorem Ipsum Trust | aaa | Tested`,
  ));

Deno.test("detect flags glued, numbered, mashed and foreign junk", () =>
  assertFlagged(
    "name",
    `test123 | MyTestOrg | test_org | testorg | qwerty | sdfsdf | jfkdls | Organisation 1 | prueba | тест | 测试
     ＴＥＳＴ | テスト団体 | 测试组织1 | Тестовая организация | AnnaTest | acme-test | ... | ㅁㄴㅇㄹ | te\u200bst`,
  ));

Deno.test("detect passes sincere names", () =>
  assertPassed(
    "name",
    `Community Development Alliance | Contest Foundation | Protest Relief Network | Latest Research Cooperative
     Attest Community Trust | Detest River Cleanup | Guru Nanak Dev University | Greenpill Dev Guild | Espace-Dev
     Bangladesh Standards and Testing Institution | Testő Kft | Testøy Lag | Vision 10000 | CCCC Road & Bridge
     ABC | AAA | HI | 350 | Ignored Voices Trust | جـــــامـعــة الغــديـــر | Project 2030 | Devon Trust | protest
     Test Valley Ramblers | Quality Assurance (QA) | 国家水质测试中心 | Liberty Property Fund | Couscous Coop | 🌳`,
  ));

Deno.test("detect flags junk titles and summaries", () => {
  const shared =
    `Test | E2E | Hyperindex update | update-burst 3 | backfill test | fixture data | dummy activity
    smoke | asdf | lorem ipsum | untitled | aaaaaa | Smoke test 1718822400 | [TEST] Tree planting`;
  assertFlagged("title", `${shared} | Test reforestation | Tree planting test | Activity 3 | x`);
  assertFlagged(
    "prose",
    `${shared} | This is a test activity. | Created by the E2E suite to check the indexer`,
  );
});

Deno.test("detect passes sincere titles and summaries", () => {
  const shared =
    `Monthly water testing for 12 village wells | Smoke-free cookstoves for Gulu | 植树 | Creek day
    Wetland bird census round 4 | Solar oven demo | Village soil test | E2E encryption for field reporters`;
  assertPassed("title", shared);
  assertPassed("prose", `${shared} | We field-tested drip kits with 40 farms. | We test rivers.`);
});

Deno.test("detect reports the code, the field and the text, and notes an ambiguous word", () => {
  assert.deepEqual(detect("name", "displayName", "Ma Earth (Dev)").signal, {
    code: "test-marker",
    field: "displayName",
    text: "Ma Earth (Dev)",
    message: 'displayName is marked as a test: "Ma Earth (Dev)"',
  });
  const { code, text } = detect("name", "displayName", "Guru Nanak Dev University").note;
  assert.deepEqual([code, text], ["suspicious-word", "Dev"]);
});

Deno.test("detect passes quantities, phrases with an object, everyday nouns and tests in other languages", () => {
  assertPassed(
    "prose",
    `We removed 120000 kg of trash. | We tested 123456 people for malaria. | We raised 150000 in seed funding.
     We do not use pesticides on our farm. | Our first test run of the solar ferry. | We remove trash.
     A unit test framework for Solidity. | No usar plástico en la escuela.`,
  );
  assertPassed(
    "title",
    `100000 Trees Project | No tocar los corales | Remove the trash | Seed saving | Mobile health | No more trash
     Prueba de VIH | Тест на ВИЧ | Essai clinique | Cek kesehatan | 核酸测试 | 学力テスト | みんなで ごみ ひろい`,
  );
  assertPassed(
    "name",
    `Tata Trust | Canary Project | Mock Trial Association | HALO | SEED | climateprotest | ClimateContest2025
     さくら の かい`,
  );
  assertFlagged(
    "title",
    "Do not use | Do not use this record | Test run 4 | Test 482913 | seed data | テストです",
  );
});
