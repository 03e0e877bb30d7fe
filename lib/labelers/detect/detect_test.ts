import assert from "node:assert/strict";
import { loadRules } from "@/lib/operations/assembly/assembly.ts";
import { englishLookalikes } from "@/tools/english_lookalikes.ts";
import { detect, weigh } from "./detect.ts";
import lookalikes from "./english_lookalikes.json" with { type: "json" };
import { AGAINST, FOR, THRESHOLD } from "./evidence.ts";
import { EVERYDAY_SENSES, read } from "./reading.ts";
import { isMarker, readWords } from "./words.ts";

const RULES = loadRules({});
const alone = (kind, text, rules = RULES) => detect([{ kind, field: "displayName", text }], 0, rules)[0];

function isTest(name, prose, details = 0) {
  const texts = [{ kind: "name", field: "name", text: name }, { kind: "prose", field: "prose", text: prose }];
  return detect(texts, details, RULES).some(({ signal }) => signal);
}

const list = (text) => text.split(/\s*[|\n]\s*/).filter(Boolean);
const flagged = (kind) => (text) => alone(kind, text).signal !== undefined;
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

Deno.test("detect reports the code, the field and the word, and notes an ambiguous word", () => {
  assert.deepEqual(alone("name", "Ma Earth (Dev)").signal, {
    code: "test-marker",
    field: "displayName",
    text: "Dev",
    message: 'The name has a word that marks a test: "Dev"',
  });
  const { code, text } = alone("name", "Coastal Dev Partners").note;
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

Deno.test("each row of evidence is the one that its examples fit, and flags them alone if it is heavy enough", () => {
  const rules = loadRules({ TEST_MARKER_WORDS: "rehearsal" });
  for (const [row, [weight, kinds, , , examples]] of Object.entries(FOR)) {
    for (const [text, prose = ""] of list(examples).map((example) => example.split(" > "))) {
      const fitted = weigh(read(kinds[0], text, rules), [read("prose", prose, rules)]).row;
      assert.deepEqual([text, fitted], [text, row]);
      const texts = [{ kind: kinds[0], field: "name", text }, { kind: "prose", field: "prose", text: prose }];
      assert.equal(detect(texts, 0, rules)[0].signal !== undefined, weight >= THRESHOLD, text);
    }
  }
});

Deno.test("each row against turns its example from a test into none", () => {
  for (const [row, against] of Object.entries(AGAINST)) {
    assert.equal(isTest(...against[3]), false, row);
    AGAINST[row] = against.with(0, 0);
    const isTestWithout = isTest(...against[3]);
    AGAINST[row] = against;
    assert.ok(isTestWithout, row);
  }
});

Deno.test("each everyday sense explains the marker in the phrase that names it", () => {
  for (const [phrase, explains] of Object.entries(EVERYDAY_SENSES)) {
    assert.ok(readWords(phrase).filter(isMarker).some(explains), phrase);
    assert.deepEqual(read("title", phrase, RULES).markers, [], phrase);
  }
});

const STORY = "We dig wells with hill farmers, and teach their children to keep them clean.";

Deno.test("real substance outweighs an odd name or a thin description, but not a clear marker", () => {
  const wrong = (texts, isWrong) => assert.deepEqual(list(texts).filter(isWrong), []);
  wrong(
    "b4n4n4 | momo | asdf | qwe | 4096 | Project 7 | hey | Draft | Oakitest | is-it.org",
    (n) => isTest(n, STORY, 3),
  );
  wrong(
    "hi | tbd | My project | Description | senior dev | QA at a bank | 777",
    (text) => isTest("Hill Wells Union", text),
  );
  wrong(
    "Hill Wells (Dev) | Hill E2E Garden | Solar do not use | tobytest | Org 1 | Unpublished | Wellssss",
    (name) => !isTest(name, `${STORY} ${STORY.split("").reverse().join("")}`, 6),
  );
});

Deno.test("an ambiguous word in a name is a signal alone, and a note beside a sentence", () => {
  const sincere = {
    "Test Aankoop": "Belgian consumer association that compares products and defends buyers.",
    "Klima Demo": "A monthly march for climate justice in Bremen.",
    "Resus dummy": "We lend CPR manikins to schools and clubs.",
    "FairTest": "FairTest works to end the misuse of standardized testing.",
    "Fintech Sandbox": "Free market data for early stage financial startups.",
  };
  for (const [name, text] of Object.entries(sincere)) {
    assert.ok(isTest(name, ""), name);
    const texts = [{ kind: "name", field: "name", text: name }, { kind: "prose", field: "prose", text }];
    const [{ signal, note }] = detect(texts, 0, RULES);
    assert.deepEqual([name, signal, note?.code], [name, undefined, "suspicious-word"]);
  }
  const testers = list(
    "Klima Demo (Dev) | Klima E2E | Klima TEST | Klima Test 2 | Klima test | Klima Staging",
  );
  assert.deepEqual(testers.filter((name) => !isTest(name, STORY, 3)), []);
});

Deno.test("detect finds generated Latin, a form's prompts, and remarks about trying the app", () =>
  assertFlagged(
    "prose",
    `Aut quia nostrum dolores et voluptas | Tell us about your project | just want to see how it works
     There are many variations of passages of Lorem Ipsum available, but the majority have suffered alteration
     dit is een test | просто проверяю как работает | A dummy project used by the team`,
  ));

Deno.test("two hints make a test where one does not", () => {
  assert.deepEqual([isTest("Ghj", "Wells"), isTest("Hill", "Kjdw"), isTest("Ghj", "Kjdw")], [
    false,
    false,
    true,
  ]);
});

Deno.test("detect finds gibberish, repetition and remarks in prose, in any script", () => {
  const junk = list(
    `please give us wqjkev ojhfdkuy bvcmdak KJDFHSKDJ | 4s5d4f5sd4f5sd 5sd4f5s | фывафыва ываыва
    ${"nothing".repeat(9)} | ${"水井 ".repeat(30)} | ${
      "Дайте денег. ".repeat(12)
    } | I am only testing the donation page | <p><strong>sdfsdf</strong></p>`,
  );
  assert.deepEqual(junk.filter((text) => !isTest("Hill Wells Union", text)), []);
  assertPassed(
    "prose",
    `Strč prst skrz krk | Szczęście w Szczebrzeszynie | Sjukhjälp vid Djupfjord | Gjithçka për fëmijët | @jkdfh on X
     https://wells.org/xkcdfgjk | ${STORY} ${STORY} ${STORY} | A library for testing contracts | Test your knowledge`,
  );
});

Deno.test("an operator's words mark a test or excuse one, whatever their case, accents or script", () => {
  const rules = loadRules({
    TEST_MARKER_WORDS: "Répétition, dry run, 演练",
    TEST_ALLOWED_WORDS: "Test Double, qwerty",
  });
  const raisedBy = (kind, text) => alone(kind, text, rules).signal?.text;
  assert.equal(raisedBy("name", "Hill Wells REPETITION2"), "REPETITION");
  assert.equal(raisedBy("prose", `${STORY} Dry-run.`), "Dry-run");
  assert.equal(raisedBy("title", "山区水井演练活动"), "演练");
  for (const name of ["Repetitions Choir", "Laundry Runners", "Test Double", "qwerty"]) {
    assert.equal(raisedBy("name", name), undefined, name);
  }
  assert.equal(raisedBy("name", "Test Double (staging)"), "staging");
  assert.throws(() => loadRules({ TEST_MARKER_WORDS: "ok, (*)" }), /TEST_MARKER_WORDS must be words/);
});

Deno.test("English words that look like junk are those of the word list, and pass", () => {
  assert.deepEqual(lookalikes, englishLookalikes());
  assertPassed("name", "sweetest | thegreatest | Smartest | seaweed | assess | reza");
  assertPassed("prose", "dress | trees | sad | papa | nfts | SDG | checking wallets for sybils");
});

Deno.test("a marker in a heading is a note when real prose is about that very thing", () => {
  const drains =
    "We ran a percolation test at nine latrine sites to see which soils drain safely before the rains.";
  const sincere = [
    ["Percolation test", drains],
    [
      "Mud pilot",
      "This is a test of whether mangroves survive on dredged mud, run with the port authority over two years.",
    ],
    [
      "Test excavation",
      "Archaeologists and pupils opened a test excavation beside the Roman villa before the bypass is built.",
    ],
    [
      "Prueba Saber",
      "Preparamos a estudiantes rurales del Chocó para la prueba Saber con tutores voluntarios cada sábado.",
    ],
    ["微塑料测试", "志愿者每月在长江沿岸采集样本进行微塑料测试并公开发布结果。"],
  ];
  assert.deepEqual(sincere.filter(([name, prose]) => isTest(name, prose)), []);
  const junk = [
    ["Percolation test", STORY],
    ["test project on Base chain", STORY],
    ["Mud pilot", "This is a test of how the upload works"],
    ["Percolation (test)", drains],
    ["Percolation E2E", drains.replace("test", "E2E")],
    ["Percolation test", `${drains} Please ignore.`],
    ["Hill test", `${STORY} Hill is great. Here is my test.`],
    ["Hill test", `Hill test is a demo project. ${STORY}`],
    ["Hill Staging", `Hill staging is where we rehearse. ${STORY}`],
    ["Hill demo", `The Hill demo account. ${STORY}`],
    ["Hill test", "Hill test of the upload form"],
  ];
  assert.deepEqual(junk.filter(([name, prose]) => !isTest(name, prose, 3)), []);
});

Deno.test("detect flags the QA environment in capitals, and no other initials", () => {
  assertFlagged("name", "QA");
  assertPassed("name", "Q.A. | UAT | STG | Women in QA");
});

Deno.test("detect tells drummed keys, on any keyboard, from nicknames", () => {
  assertFlagged(
    "name",
    `ergerg | ouhouh | uhuhuh | adsad | dsfds | gshsjsk | oijwefoijwef | 123qwe | yxcyxc
     ασδφ | שדגכ | ฟหกด | івафіва | ㅁㄴㅇ | 阿斯顿 | 山田太郎`,
  );
  assertPassed(
    "name",
    "linlin | lalala | chacha | andando | asad | daffa | poi2024 | Shahjalal | Ylangylang",
  );
});

Deno.test("detect finds misspelt filler, and markers beside a first name or small talk", () => {
  assertFlagged(
    "name",
    `Lorem Ipsom | Consectetur adipiscing | 123test | testasd | AnaTestProject | Testing Ana | Ana Testing
     Ana's Awesome Test Project For Round Four | Demo Grant for Workshop | Rejected project | Название проекта`,
  );
  assertFlagged(
    "prose",
    `Nullam quis risus eget urna mollis ornare vel eu leo cras mattis | For internal QA only
     just seeing what this does | This page exists only to test the checkout, so send no money to it`,
  );
});

Deno.test("detect passes prose that uses a marker in earnest", () => {
  assertPassed(
    "prose",
    `This project will test a new way to fund clinics | We are testing our MVP with 20 farmers | Try our demo
     A test runner for Move | Deploy and test in seconds | See how your money works | Just play
     Testing new models of governance | We came not only to test ideas`,
  );
  assert.equal(isTest("Hill Wells Union", "Testing Ethereum clients"), false);
});

Deno.test("a marker woven into a proper name is outweighed by a full record", () => {
  for (
    const [kind, text] of [["title", "The Sandbox"], ["name", "Test in Prod"], ["name", "Testing for All"]]
  ) {
    const [{ signal }] = detect(
      [{ kind, field: "name", text }, { kind: "prose", field: "prose", text: STORY }],
      3,
      RULES,
    );
    assert.equal(signal, undefined, text);
  }
});

Deno.test("detect finds a heading said over and over, and takes markup for text", () => {
  assertFlagged("name", `${"long name ".repeat(6)} | testinggg 123`);
  assertPassed("name", "Run Run Run Club | <Code> for Kenya");
  assertPassed("prose", `${STORY} Add <script src="https://wells.org/map.js"></script> to show the map.`);
});

const inAnyCase = (texts) =>
  list(texts).flatMap((text) => [
    text,
    text.toLowerCase(),
    text.toUpperCase(),
    text.toLowerCase().replace(/\b\w/g, (letter) => letter.toUpperCase()),
  ]);

Deno.test("the fixtures that orglabeler names are tests in any letter case, bare or filled in", () => {
  const isAlwaysTest = (name) => isTest(name, "") && isTest(name, STORY, 6);
  const names = inAnyCase(
    `HC Community Demo | Ma Earth (Dev) | Ma Earth Staging | Alpha QA Org | Staging E2E Org mn8y027w | Sandbox Org
     Fixture Org | TobyTest | exclusivecgstester | exclusivecgstester1 | Seed Data Org | Org demo new DB | Published
     Unpublished org | changes requested | ORG | ORG 1 | First org | New Org | DripsOrrrrr | test org | demo | dev
     staging | qa | e2e | sandbox | fixture | untitled | no title | n/a | tbd | undefined | seed data | Anna's test 2`,
  );
  assert.deepEqual(names.filter((name) => !isAlwaysTest(name)), []);
  const descriptions = inAnyCase(
    "lorem ipsum | placeholder | delete me | ignore | todo | null | undefined | blank",
  );
  assert.deepEqual(descriptions.filter((text) => !isTest("Hill Wells Union", text, 6)), []);
  const sincere = inAnyCase("Contest Foundation | Protester | Jon Tester | Guru Nanak Dev | Labtest Kenya");
  assert.deepEqual(sincere.filter((name) => isTest(name, STORY, 6)), []);
});

Deno.test("a throwaway name and a throwaway description are a test together, and neither is alone", () => {
  const pairs = [["Old", "old one"], ["My DAO", "dao"], ["a1", "b2"], ["aueiao", "oaieu"]];
  for (const [name, prose] of pairs) {
    assert.deepEqual(
      [isTest(name, prose), isTest(name, ""), isTest("Hill", prose), isTest(name, prose, 3)],
      [true, false, false, false],
      name,
    );
  }
  const sincere = [["Photo", "My photos"], ["One", "A mobile wallet"], ["The Project", "N/A"], ["350", "."]];
  assert.deepEqual(sincere.filter(([name, prose]) => isTest(name, prose)), []);
});

Deno.test("detect finds remarks that have no marker word, and passes the blurbs of testing tools", () => {
  assertFlagged(
    "prose",
    "does this work? | created by accident | nothing to see here | want to see the form",
  );
  assertPassed(
    "prose",
    `Mutation testing | E2E testing for dapps | User testing for web3 | API tests for Solana | Trees, trees, trees!
     We want to see forests return | Children hurt by accident | Seeing how bees live`,
  );
  assertPassed("name", "Testing Times | Copy Cats");
  assertFlagged("prose", "just testing for fun | E2E testing | E2E testing for the upload form");
});
