import { isReservedDomain } from "@/lib/base/urls.ts";
import { distinct, finding } from "@/lib/labelers/contract/findings.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { IMITATION } from "@/lib/labelers/contract/proof.ts";
import { missingNote } from "@/lib/labelers/contract/references.ts";
import { detect } from "@/lib/labelers/detect/detect.ts";
import { outsideSignals } from "@/lib/labelers/detect/outside_signals.ts";
import { isDead, type MergedOrg } from "./merge.ts";
import type { OrgRules } from "./settings.ts";

/** Hard evidence of a test. Any one of these makes the tier `likely-test`. */
export function orgSignals(org: MergedOrg): Finding[] {
  const { facts, rules } = org;
  return distinct([
    org.name.signal,
    org.description.signal,
    org.longDescription.signal,
    reservedDomain("website", org.site),
    ...org.addresses.map(({ site }) => reservedDomain("urls", site)),
    ...outsideSignals(facts, rules),
  ]);
}

/** Problems with the data. Only an imitation limits the tier. */
export function orgNotes(org: MergedOrg): Finding[] {
  const { profile, organization, foundedAt, now } = org;
  const { location, foundedDate } = organization;
  return distinct([
    org.facts.isImitation && finding(IMITATION, "website", profile.website),
    ...profile.notes,
    ...organization.notes,
    org.name.note,
    org.description.note,
    org.longDescription.note,
    ...organization.types.map((type) => placeholderNote(org, "organizationType", type)),
    urlNote(org, "website", profile.website, org.website),
    ...org.addresses.flatMap((
      { url, label, publicUrl },
    ) => [urlNote(org, "urls", url, publicUrl), placeholderNote(org, "urls", label)]),
    missingNote("location", location, org.facts) ??
      (location && !org.hasLocation ? finding("invalid-location", "location", location.uri) : undefined),
    foundedDate && foundedAt === undefined ? finding("invalid-date", "foundedDate", foundedDate) : undefined,
    foundedAt !== undefined && foundedAt > now
      ? finding("future-date", "foundedDate", foundedDate)
      : undefined,
    ...isBare(org) ? [finding("little-metadata", "organization")] : [],
    org.name.isEmpty ? finding("no-profile-name", "displayName") : undefined,
  ]);
}

function reservedDomain(field: string, url: URL | undefined): Finding | undefined {
  return url && isReservedDomain(url) ? finding("placeholder-domain", field, url.hostname) : undefined;
}

function urlNote(org: MergedOrg, field: string, text: string, url: URL | undefined): Finding | undefined {
  if (!url) return text ? finding("not-public-url", field, text) : undefined;
  return isDead(org, url) ? finding("dead-url", field, text) : undefined;
}

/** Types and link labels are the same few words in most records, so those found harmless are not weighed again. */
const HARMLESS = new WeakMap<OrgRules, Set<string>>();
const MOST_HARMLESS = 1000;

function placeholderNote({ rules }: MergedOrg, field: string, text: string): Finding | undefined {
  const harmless = HARMLESS.getOrInsertComputed(rules, () => new Set());
  if (harmless.has(text)) return undefined;
  const note = weighLabel(rules, field, text);
  if (harmless.size >= MOST_HARMLESS) harmless.clear();
  // A copy, since a slice would keep its whole record in memory.
  if (!note) harmless.add(structuredClone(text));
  return note;
}

/** "Company", "Profile" and "X" are fair types and link labels, though they would be poor names. */
function weighLabel(rules: OrgRules, field: string, text: string): Finding | undefined {
  if (
    /^(|x|.{0,12}(company|org|organi[sz]ation|profile|project|account|activity))$/i.test(text) &&
    !/test/i.test(text)
  ) {
    return undefined;
  }
  const [{ signal, note }] = detect(
    [{ kind: "name", field, text: text.normalize("NFKC").slice(0, 40) }],
    0,
    rules,
  );
  return signal ?? note;
}

function isBare({ name, description, organization, website, links, foundedAt }: MergedOrg): boolean {
  const hasText = [name, description].some(({ isEmpty, signal }) => !isEmpty && !signal);
  return !hasText && organization.types.length === 0 && !website && links.length === 0 &&
    foundedAt === undefined;
}
