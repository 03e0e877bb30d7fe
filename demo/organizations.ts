/** Invented organizations: made-up places, each with a kind of work, in ten languages. */
import anyAscii from "any-ascii";
import { DAY, isoTime } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { SAMPLE_BLOB, SAMPLE_CID, sampleDid } from "./messages.ts";
import type { Random } from "./random.ts";

export const TEST_PDS_HOSTS = "*.test.pds.example";
export const TRUSTED_PDS_HOST = "trusted.pds.example";

export interface SampleOrg {
  did: string;
  handle: string;
  name: string;
  description: string;
  website: string;
  pds: string;
  isJunk: boolean;
  /** From 0 to 1: how much of its records is filled in. */
  effort: number;
}

/** `%` stands for the place. */
const LANGUAGES = [
  {
    places:
      "Alderwick Brannoch Corvale Dunmarrow Eskerby Fallowmere Gorsedale Harrowfen Istlemoor Juniperhead",
    names: "% River Trust|% Seed Library|Friends of % Woods|% Solar Cooperative|% Soil Testing Laboratory",
    about: "Volunteers restoring land and water around %, with yearly public reports.",
  },
  {
    places: "Valdeluz Piedraluna Ríoclaro Montesereno Lagunazul Cerroalba",
    names: "Fundación %|Cooperativa Agroecológica %|Guardianes del Agua de %|Red de Semillas %",
    about: "Protegemos las cuencas de % junto a las familias campesinas.",
  },
  {
    places: "Serraverde Águabela Matafunda Ventoalto Ribeirazul Pedrabranda",
    names: "Instituto %|Associação de Pescadores de %|Viveiro Comunitário %|Coletivo % Viva",
    about: "Recuperamos nascentes e matas ciliares na região de %.",
  },
  {
    places: "Clairvaux-le-Lac Brumeval Rochelune Préfleuri Sourcebelle Ventdoux",
    names: "Les Jardins de %|Association % Nature|Atelier Solidaire de %|Énergie Citoyenne %",
    about: "Nous replantons les haies et les vergers autour de %.",
  },
  {
    places: "Lindenmoos Falkenried Grünwehr Eschenbrück Moorhöhe Tannwinkel",
    names: "Naturschutzverein %|Bürgerenergie %|Stiftung %er Moor|Streuobstfreunde %",
    about: "Wir vernässen Moore und pflegen Wiesen rund um %.",
  },
  {
    places: "Mtomzuri Kilimajani Bondelaini Ziwatulivu Msitumpya",
    names: "Kikundi cha Wanawake %|Ushirika wa Wakulima %|Vijana wa % Hifadhi",
    about: "Tunapanda miti na kulinda vyanzo vya maji katika eneo la %.",
  },
  {
    places: "Светлолесье Тихоречье Яснодолье Кедроград Синеозерье",
    names: "Фонд «%»|Экоцентр «%»|Лесная школа «%»",
    about: "Восстанавливаем леса и малые реки в районе %.",
  },
  {
    places: "青澄谷 翠風里 星見野 碧泉山 霧杉沢",
    names: "%の森を守る会|%里山ネットワーク|%市民発電所",
    about: "%の里山と水源を地域の人々と守っています。",
  },
  {
    places: "清溪岭 绿桐湾 云杉坪 白鹭塘 松风渡",
    names: "%湿地保护协会|%生态农业合作社|%自然学堂",
    about: "我们与%的村民一起修复湿地和森林。",
  },
  {
    places: "النسيمية الريحانة السنديانة الغديرية الزيتونية",
    names: "جمعية % للبيئة|تعاونية % الزراعية|مؤسسة % للمياه",
    about: "نعمل مع أهالي % على حماية المياه وزراعة الأشجار.",
  },
];

const JUNK_NAMES =
  "Test Org|test123|asdf|My first org|Demo Account|Org 7|qwerty|prueba|测试|тест|Sandbox Org|" +
  "Staging E2E Org k3x9q27w|aaaaa|New Org|sdfsdf|Brannoch Trust (Dev)|delete me|Lorem Ipsum|Unpublished org|" +
  "testtest|Corvale Staging|Fixture Org|xxx|MyTestOrg|teste 2|テスト|Placeholder|foo bar";

const TYPES = ["nonprofit", "cooperative", "social-enterprise", "community-group", "other"];

/** `siteOf` gives the address of an organization's website. */
export function inventOrganizations(random: Random, siteOf: (slug: string) => string): SampleOrg[] {
  const sincere = LANGUAGES.flatMap(({ places, names, about }) =>
    places.split(" ").flatMap((place) =>
      names.split("|").map((name) => ({
        name: name.replace("%", place),
        description: about.replace("%", place),
        isJunk: false,
      }))
    )
  );
  const junk = JUNK_NAMES.split("|")
    .map((name) => ({
      name,
      description: random.pick(["Lorem ipsum dolor sit amet.", "asdf", ""]),
      isJunk: true,
    }));
  return [...sincere, ...junk].map((org, index) => {
    const slug = anyAscii(org.name).toLowerCase().replace(/[^a-z]/g, "").slice(0, 20);
    const host = random.chance(0.03)
      ? "pds1.test.pds.example"
      : random.pick([TRUSTED_PDS_HOST, "open.pds.example"]);
    return {
      ...org,
      did: sampleDid(index),
      handle: `${slug}${index}.test`,
      website: org.isJunk ? "https://example.com" : siteOf(slug),
      pds: `https://${host}`,
      effort: org.isJunk ? 0.3 : 0.3 + 0.7 * random.next(),
    };
  }).map((org) => ({ org, order: random.next() })).sort((a, b) => a.order - b.order).map(({ org }) => org);
}

/** An organization whose website names it, and another account with the same name, words and website. */
export function inventOriginalAndCopy(siteOf: (slug: string) => string): [SampleOrg, SampleOrg] {
  const shared = {
    name: "Larkhollow Wetland Trust",
    description: "We rewet drained meadows around Larkhollow, and count the birds that come back.",
    website: siteOf("larkhollow"),
    pds: "https://open.pds.example",
    isJunk: false,
    effort: 1,
  };
  return [
    { ...shared, did: sampleDid("original"), handle: "larkhollow.test" },
    { ...shared, did: sampleDid("copy"), handle: "larkhollow-donations.test" },
  ];
}

/** Keeps each optional field with a chance of `effort`. */
export function withEffort(effort: number, random: Random, fields: JsonObject): JsonObject {
  const kept = Object.entries(fields).filter(() => random.chance(effort));
  return { createdAt: isoTime(Date.now()), ...Object.fromEntries(kept) };
}

export function profileOf(org: SampleOrg, random: Random): JsonObject {
  return {
    displayName: org.name,
    ...withEffort(org.effort, random, {
      description: org.description,
      website: org.website,
      avatar: { $type: "org.hypercerts.defs#smallImage", image: SAMPLE_BLOB },
      banner: { $type: "org.hypercerts.defs#largeImage", image: SAMPLE_BLOB },
    }),
  };
}

export function organizationOf(org: SampleOrg, random: Random): JsonObject {
  return withEffort(org.effort, random, {
    organizationType: [random.pick(TYPES)],
    urls: [{ url: `${org.website}/contact`, label: "Contact" }],
    location: { uri: `at://${org.did}/app.certified.location/main`, cid: SAMPLE_CID },
    foundedDate: random.chance(0.04) ? "spring 2015" : isoTime(Date.now() - (30 + random.below(4000)) * DAY),
  });
}
