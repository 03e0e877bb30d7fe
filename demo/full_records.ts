/** Records that earn every point, for the tests and the benchmarks. */
import { SAMPLE_BLOB, SAMPLE_CID, sampleDid } from "./messages.ts";

export const createdAt = "2026-01-01T00:00:00.000Z";

export const fullProfile = {
  displayName: "Alderwick River Trust",
  description: "We restore the river and its banks with local farmers.",
  website: "https://alderwick.sample",
  avatar: { $type: "org.hypercerts.defs#smallImage", image: SAMPLE_BLOB },
  banner: { $type: "org.hypercerts.defs#uri", uri: "https://alderwick.sample/banner.png" },
  createdAt,
};

export const fullOrganization = {
  organizationType: ["nonprofit"],
  urls: [{ url: "https://alderwick.sample/donate", label: "Donate" }],
  location: { uri: `at://${sampleDid(0)}/app.certified.location/main`, cid: SAMPLE_CID },
  foundedDate: "2005-01-01T00:00:00.000Z",
  createdAt,
};

export const fullActivity = {
  title: "Replanting the banks of the Alderwick river",
  shortDescription:
    "Forty volunteers planted native willow and alder along three kilometres of eroded bank, fenced " +
    "them against cattle, and came back each month to count how many had survived.",
  description: {
    $type: "org.hypercerts.defs#descriptionString",
    value: Array.from({ length: 70 }, (_, n) => `Plot ${n + 1} holds ${n * 7 + 100} trees.`).join(" "),
  },
  image: { $type: "org.hypercerts.defs#smallImage", image: SAMPLE_BLOB },
  workScope: { $type: "org.hypercerts.claim.activity#workScopeString", scope: "river restoration" },
  contributors: [
    {
      contributorIdentity: { identity: sampleDid(1) },
      contributionWeight: "3",
      contributionDetails: { role: "Planting" },
    },
    { contributorIdentity: { identity: sampleDid(2) }, contributionWeight: "1" },
  ],
  locations: [fullOrganization.location],
  startDate: "2025-03-01T00:00:00.000Z",
  endDate: "2025-09-01T00:00:00.000Z",
  rights: fullOrganization.location,
  createdAt,
};
