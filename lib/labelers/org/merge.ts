/** Joins an account's two records into the one view that the rubric and the findings read. */
import { readDate } from "@/lib/base/dates.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { isReservedDomain, publicUrl } from "@/lib/base/urls.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { FactRecord, Facts } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { detect, type Detection } from "@/lib/labelers/detect/detect.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type Link, ORGANIZATION, type Organization, readLinks, readOrganization } from "./organization.ts";
import { LEGACY_PROFILE, PROFILE, type Profile, readProfile } from "./profile.ts";
import type { OrgRules } from "./settings.ts";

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
  rules: OrgRules;
  now: number;
}

export function merge(record: FactRecord, facts: Facts, rules: OrgRules, now: number): MergedOrg {
  const organization = readOrganization(record.value);
  const profile = readProfile(profileRecord(facts.records));
  return {
    profile,
    organization,
    name: detect("name", "displayName", profile.displayName),
    description: detect("prose", "description", profile.description),
    website: publicUrl(profile.website, rules),
    links: publicLinks(organization.urls, rules),
    hasLocation: isLocationReference(organization.location),
    foundedAt: readDate(organization.foundedDate),
    facts,
    rules,
    now,
  };
}

export function isDead({ facts }: MergedOrg, url: URL): boolean {
  return facts.deadUrls?.includes(url.href) ?? false;
}

export function urlsIn(records: FactRecord[], rules: OrgRules): (string | undefined)[] {
  const read = new FieldReader();
  const website = publicUrl(read.line("website", profileRecord(records)?.website), rules);
  const links = publicLinks(readLinks(read, recordIn(records, ORGANIZATION)?.value.urls), rules);
  return [website, ...links].map((url) => url && !isReservedDomain(url) ? url.href : undefined);
}

export function classifierText(records: FactRecord[]): string {
  const { displayName, description, website } = readProfile(profileRecord(records));
  const { types, urls } = readOrganization(recordIn(records, ORGANIZATION)?.value ?? {});
  return [displayName, description, website, ...types, ...urls.flatMap(({ label, url }) => [label, url])]
    .filter(Boolean).join(" ");
}

function profileRecord(records: FactRecord[]): JsonObject | undefined {
  return (recordIn(records, PROFILE) ?? recordIn(records, LEGACY_PROFILE))?.value;
}

function publicLinks(links: Link[], rules: OrgRules): URL[] {
  return links.flatMap(({ url }) => publicUrl(url, rules) ?? []);
}

function isLocationReference(location: Organization["location"]): boolean {
  if (!location?.cid || !location.uri.startsWith("at://")) return false;
  const { did, collection, rkey } = splitUri(location.uri);
  return did !== "" && collection === "app.certified.location" && rkey !== "";
}
