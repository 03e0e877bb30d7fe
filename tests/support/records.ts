import { identityMessage, recordMessage, SAMPLE_BLOB, SAMPLE_CID, sampleDid } from "@/demo/messages.ts";
import { ACTIVITY } from "@/lib/labelers/activity/record.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";

export { ACTIVITY, identityMessage, ORGANIZATION, PROFILE, recordMessage, sampleDid };

export const LABELER_DID = sampleDid("labeler");
export const SIGNING_KEY = "07".repeat(32);
export const PUBLIC_KEY = "did:key:zQ3shXgWjVsCJsv9mBm6kVqFSjAnErMg3zG9CcyvmUCCaFRCr";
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

/** Profiles that give each tier when they are joined with `fullOrganization`. */
export const PROFILES = {
  "high-quality": fullProfile,
  "standard": { displayName: "Alderwick River Trust", createdAt },
  "likely-test": { ...fullProfile, displayName: "Test Org" },
};

export const profile = (did, value, options?) => recordMessage(did, PROFILE, value, options);
export const organization = (did, value, options?) => recordMessage(did, ORGANIZATION, value, options);

/** Both records of a new organization, as a backfill sends them. */
export function newOrg(did, tier = "high-quality") {
  return [
    organization(did, fullOrganization, { live: false }),
    profile(did, PROFILES[tier], { live: false }),
  ];
}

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

export const activity = (did, rkey, value, options?) =>
  recordMessage(did, ACTIVITY, value, { rkey, ...options });
export const activityUri = (did, rkey) => `at://${did}/${ACTIVITY}/${rkey}`;

export const post = (did, rkey, text, options?) =>
  recordMessage(did, "app.bsky.feed.post", text && { text, createdAt }, { rkey, ...options });
export const postUri = (did, rkey) => `at://${did}/app.bsky.feed.post/${rkey}`;
