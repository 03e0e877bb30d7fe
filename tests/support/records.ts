import { createdAt, fullActivity, fullOrganization, fullProfile } from "@/demo/full_records.ts";
import { identityMessage, recordMessage, sampleDid } from "@/demo/messages.ts";
import { ACTIVITY } from "@/lib/labelers/activity/record.ts";
import { ORGANIZATION } from "@/lib/labelers/org/organization.ts";
import { PROFILE } from "@/lib/labelers/org/profile.ts";

export { createdAt, fullActivity, fullOrganization, fullProfile };
export { ACTIVITY, identityMessage, ORGANIZATION, PROFILE, recordMessage, sampleDid };

export const LABELER_DID = sampleDid("labeler");
export const SIGNING_KEY = "07".repeat(32);
export const PUBLIC_KEY = "did:key:zQ3shXgWjVsCJsv9mBm6kVqFSjAnErMg3zG9CcyvmUCCaFRCr";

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

export const activity = (did, rkey, value, options?) =>
  recordMessage(did, ACTIVITY, value, { rkey, ...options });
export const activityUri = (did, rkey) => `at://${did}/${ACTIVITY}/${rkey}`;

export const post = (did, rkey, text, options?) =>
  recordMessage(did, "app.bsky.feed.post", text && { text, createdAt }, { rkey, ...options });
export const postUri = (did, rkey) => `at://${did}/app.bsky.feed.post/${rkey}`;
