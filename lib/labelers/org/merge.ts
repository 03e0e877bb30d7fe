/** Joins an account's two records into the one view that the rubric and the findings read. */
import { readDate } from "@/lib/base/dates.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { isReservedDomain, publicUrl, websiteIn } from "@/lib/base/urls.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { FactRecord, Facts, Reference } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { dereferenced, isMissing, referenceIn } from "@/lib/labelers/contract/references.ts";
import { detect, type Detection } from "@/lib/labelers/detect/detect.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import {
  type Link,
  ORGANIZATION,
  type Organization,
  readLinks,
  readOrganization,
  readTypes,
} from "./organization.ts";
import { LEGACY_PROFILE, PROFILE, type Profile, readProfile } from "./profile.ts";
import type { OrgRules } from "./settings.ts";

export interface MergedOrg {
  profile: Profile;
  organization: Organization;
  /** The display name or, without one, the legal name. */
  name: Detection & { text: string };
  description: Detection;
  longDescription: Detection;
  /** The profile's website, if it is a public URL. */
  website: URL | undefined;
  /** The same, or what it would be with the scheme that it lacks. */
  site: URL | undefined;
  /** The organization's links, read in the same two ways. Parsing is costly, so it is done once. */
  addresses: (Link & { publicUrl: URL | undefined; site: URL | undefined })[];
  /** Those of the organization's URLs that are public. */
  links: URL[];
  hasLocation: boolean;
  foundedAt: number | undefined;
  facts: Facts;
  rules: OrgRules;
  now: number;
}

export function merge(record: FactRecord, facts: Facts, rules: OrgRules, now: number): MergedOrg {
  const organization = readOrganization({
    ...record.value,
    longDescription: dereferenced(record.value.longDescription, facts),
  });
  const profile = readProfile(profileRecord(facts.records), rules);
  const website = publicUrl(profile.website, rules);
  const addresses = organization.urls.map((link) => {
    const url = publicUrl(link.url, rules);
    return { ...link, publicUrl: url, site: url ?? websiteIn(link.url, rules) };
  });
  const links = addresses.flatMap((address) => address.publicUrl ?? []);
  const hasLocation = isLocationReference(organization.location) && !isMissing(organization.location, facts);
  const foundedAt = readDate(organization.foundedDate);
  const text = profile.displayName || organization.legalName;
  const details = [
    website,
    links[0],
    hasLocation,
    foundedAt !== undefined,
    profile.hasAvatar,
    profile.hasBanner,
  ];
  const [name, description, longDescription] = detect(
    [
      { kind: "name", field: text === profile.displayName ? "displayName" : "legalName", text },
      { kind: "prose", field: "description", text: profile.description },
      { kind: "prose", field: "longDescription", text: organization.longDescription },
    ],
    details.filter(Boolean).length,
    rules,
  );
  return {
    profile,
    organization,
    name: { ...name, text },
    description,
    longDescription,
    website,
    site: website ?? websiteIn(profile.website, rules),
    addresses,
    links,
    hasLocation,
    foundedAt,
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
  const website = publicUrl(read.address("website", profileRecord(records)?.website), rules);
  const links = publicLinks(readLinks(read, recordIn(records, ORGANIZATION)?.value.urls), rules);
  return [website, ...links].map((url) => url && !isReservedDomain(url) ? url.href : undefined);
}

export function referencesIn(records: FactRecord[]): Reference[] {
  const { location, longDescription } = recordIn(records, ORGANIZATION)?.value ?? {};
  return [[referenceIn(location), false] as const, [referenceIn(longDescription), true] as const]
    .flatMap(([uri, isRead]) => uri ? { uri, isRead } : []);
}

/** A copy need not spell the website's scheme to be taken for the original. */
export function siteClaimIn(
  records: FactRecord[],
  rules: OrgRules,
): { name: string; website: URL } | undefined {
  const read = new FieldReader();
  const [profile, organization] = [profileRecord(records), recordIn(records, ORGANIZATION)?.value];
  const website = organization && websiteIn(read.address("website", profile?.website), rules);
  const name = read.line("displayName", profile?.displayName) ||
    read.line("legalName", organization?.legalName);
  return website && { name, website };
}

export function classifierText(records: FactRecord[]): string {
  const read = new FieldReader();
  const profile = profileRecord(records) ?? {};
  const organization = recordIn(records, ORGANIZATION)?.value ?? {};
  return [
    read.line("displayName", profile.displayName) || read.line("legalName", organization.legalName),
    read.line("description", profile.description),
    read.address("website", profile.website),
    ...readTypes(read, organization.organizationType),
    ...readLinks(read, organization.urls).flatMap(({ label, url }) => [label, url]),
  ].filter(Boolean).join(" ");
}

export function profileRecord(records: FactRecord[]): JsonObject | undefined {
  return (recordIn(records, PROFILE) ?? recordIn(records, LEGACY_PROFILE))?.value;
}

function publicLinks(links: Link[], rules: OrgRules): URL[] {
  return links.flatMap(({ url }) => publicUrl(url, rules) ?? []);
}

function isLocationReference(location: Organization["location"]): boolean {
  const uri = location?.cid && referenceIn(location);
  return uri ? splitUri(uri).collection === "app.certified.location" : false;
}
