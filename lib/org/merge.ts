/** Joins an account's two records into the one view that the rubric and the findings read. */
import { readDate } from "@/lexicons/dates.ts";
import { type Organization, readOrganization } from "@/lexicons/organization.ts";
import { LEGACY_PROFILE, PROFILE, type Profile, readProfile } from "@/lexicons/profile.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { detect, type Detection } from "@/lib/detect/detect.ts";
import type { FactRecord, Facts } from "@/lib/judge/labeler.ts";
import { recordIn } from "@/lib/judge/records.ts";
import { publicUrl } from "@/lib/judge/urls.ts";
import { splitUri } from "@/lib/source/events.ts";

export interface MergedOrg {
  profile: Profile;
  organization: Organization;
  name: Detection;
  description: Detection;
  /** The profile's website, if it is a public URL. */
  website: URL | undefined;
  /** Those of the organization's URLs that are public. */
  links: URL[];
  hasLocation: boolean;
  foundedAt: number | undefined;
  facts: Facts;
  rules: Rules;
  now: number;
}

export function merge(record: FactRecord, facts: Facts, rules: Rules, now: number): MergedOrg {
  const organization = readOrganization(record.value);
  const profile = readProfile((recordIn(facts, PROFILE) ?? recordIn(facts, LEGACY_PROFILE))?.value);
  return {
    profile,
    organization,
    name: detect("name", "displayName", profile.displayName),
    description: detect("prose", "description", profile.description),
    website: publicUrl(profile.website),
    links: organization.urls.flatMap(({ url }) => publicUrl(url) ?? []),
    hasLocation: isLocationReference(organization.location),
    foundedAt: readDate(organization.foundedDate),
    facts,
    rules,
    now,
  };
}

function isLocationReference(location: Organization["location"]): boolean {
  if (!location?.cid || !location.uri.startsWith("at://")) return false;
  const { did, collection, rkey } = splitUri(location.uri);
  return did !== "" && collection === "app.certified.location" && rkey !== "";
}
