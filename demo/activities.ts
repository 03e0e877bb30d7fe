/** Invented activities: reports of every depth, some junk, and one template flood. */
import { DAY, isoTime } from "@/lib/base/clock.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { SAMPLE_BLOB, SAMPLE_CID } from "./messages.ts";
import { type SampleOrg, withEffort } from "./organizations.ts";
import type { Random } from "./random.ts";

const WORK =
  "Replanting native woodland|Monthly water testing for village wells|Smoke-free cookstoves|Wetland bird census|" +
  "Rebuilding terraces after the floods|Training beekeepers|Mapping mangroves by drone|Solar pumps for market gardens";
const JUNK_TITLES = "test|E2E run 1718822400|asdfgh|Untitled|does this work?|Prueba 2";

const SENTENCES = [
  "Residents chose the sites at an open meeting before any work began.",
  "We measured a baseline in spring, then repeated the survey every month with the same instruments.",
  "Local schools sent pupils to help, and two teachers now use our figures in class.",
  "Heavy rain washed out part of the first attempt, so the second used stronger stakes and deeper trenches.",
  "An independent ecologist visited twice and confirmed the counts.",
  "All spending is listed in our public accounts, with receipts for tools, transport and seed.",
  "Neighbouring farmers have asked to join next season, which would double the area covered.",
  "Photographs and raw measurements are published under an open licence.",
  "A small fund pays for upkeep during the three years after planting.",
  "Volunteers gave about nine hundred hours, most of them at weekends.",
  "The district council lent a vehicle and waived its usual permit fee.",
  "What we would change: start earlier, buy fewer machines, and ask the elders first.",
  "Results were better on north-facing slopes, where the soil holds moisture longer.",
];

export function activityOf(org: SampleOrg, random: Random): JsonObject {
  if (org.isJunk) {
    return {
      title: random.pick(JUNK_TITLES.split("|")),
      shortDescription: "lorem ipsum",
      createdAt: isoTime(Date.now()),
    };
  }
  const reference = { uri: `at://${org.did}/app.certified.location/main`, cid: SAMPLE_CID };
  const start = Date.now() - (60 + random.below(300)) * DAY;
  return {
    title: `${random.pick(WORK.split("|"))} with ${org.name}`,
    shortDescription: [org.description, ...SENTENCES.slice(0, random.below(3))].join(" "),
    ...withEffort(org.effort, random, {
      description: {
        $type: "org.hypercerts.defs#descriptionString",
        value: SENTENCES.slice(random.below(8)).join(" "),
      },
      image: { $type: "org.hypercerts.defs#smallImage", image: SAMPLE_BLOB },
      workScope: { $type: "org.hypercerts.claim.activity#workScopeString", scope: "restoration" },
      contributors: ["3", "1"].map((contributionWeight) => ({
        contributorIdentity: reference,
        contributionWeight,
        contributionDetails: reference,
      })),
      locations: [reference],
      startDate: isoTime(start),
      endDate: isoTime(start + 50 * DAY),
      rights: reference,
    }),
  };
}

export function floodOf(count: number): JsonObject[] {
  return Array.from({ length: count }, (_, n) => ({
    title: `Village solar drive ${n + 1}`,
    shortDescription: "Panels were fitted to roofs in the village.",
    createdAt: isoTime(Date.now()),
  }));
}
