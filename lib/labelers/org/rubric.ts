import { DAY } from "@/lib/base/clock.ts";
import { matchesHost } from "@/lib/base/hosts.ts";
import type { ScoredCriterion } from "@/lib/labelers/contract/rubric.ts";
import { isDead, type MergedOrg } from "./merge.ts";
import { nameMatchesHost } from "./name_match.ts";
import type { OrgRules } from "./settings.ts";

export const ESTABLISHED_AFTER = 365 * DAY;

const COMPLETENESS: readonly ScoredCriterion<MergedOrg>[] = [
  {
    key: "displayName",
    title: "Display name",
    points: 5,
    earnedWhen: "The profile has a display name, or the organization record a legal name.",
    advice: "Add a display name to the profile.",
    shown: ({ name }) => name.text,
    check: ({ name }) => !name.isEmpty,
  },
  {
    key: "description",
    title: "Description",
    points: 10,
    earnedWhen: "The profile has a description that says something.",
    advice: "Describe what the organization does in its profile.",
    shown: ({ profile }) => profile.description,
    check: ({ description }) => !description.isEmpty,
  },
  {
    key: "organizationType",
    title: "Organization type",
    points: 5,
    earnedWhen: "A type is given. The type `other` alone earns 2.",
    advice: "Give a specific organization type, such as nonprofit or cooperative.",
    shown: ({ organization }) => organization.types.join(", "),
    check: ({ organization }) => {
      const types = organization.types.filter((type) =>
        !/^[^\p{L}]*[a-z]?[^\p{L}]*$/iu.test(type.slice(0, 128))
      );
      return types.some((type) => type.toLowerCase() !== "other") || (types.length > 0 ? 2 : 0);
    },
  },
  {
    key: "websitePresent",
    title: "Website",
    points: 10,
    earnedWhen: "The profile names a website on a public host.",
    advice: "Add the organization's website to the profile, starting with https://.",
    shown: ({ profile }) => profile.website,
    check: ({ site }) => site !== undefined,
  },
  {
    key: "websiteResolves",
    title: "Website resolves",
    points: 15,
    earnedWhen: "The website is a public http(s) URL, and has not been found dead.",
    advice: "Use a public website address that works, starting with https://.",
    comesWith: "websitePresent",
    shown: (org) => org.website ? withState(org, org.website) : org.profile.website,
    check: (org) => org.website !== undefined && !isDead(org, org.website),
  },
  {
    key: "websiteMatchesName",
    title: "Website matches name",
    points: 5,
    earnedWhen: "The website's domain spells or abbreviates the display name.",
    advice: "Use a website whose domain reflects the display name.",
    shown: ({ site }) => site?.hostname ?? "",
    check: ({ name, site }) => site !== undefined && nameMatchesHost(name.text, site.hostname),
  },
  {
    key: "organizationUrlsPresent",
    title: "Organization URLs",
    points: 5,
    earnedWhen: "The organization record links to a public host.",
    advice: "Add a link to the organization record, such as a contact or donation page.",
    shown: ({ organization }) => organization.urls.map(({ url }) => url).join(", "),
    check: ({ addresses }) => addresses.some(({ site }) => site !== undefined),
  },
  {
    key: "organizationUrlsResolve",
    title: "Organization URLs resolve",
    points: 5,
    earnedWhen: "One of its first three public http(s) links has not been found dead.",
    advice: "Make one of the organization's first three links a public address that works.",
    comesWith: "organizationUrlsPresent",
    shown: (org) => org.links.slice(0, 3).map((link) => withState(org, link)).join(", "),
    check: (org) => org.links.slice(0, 3).some((link) => !isDead(org, link)),
  },
  {
    key: "locationValid",
    title: "Location",
    points: 10,
    earnedWhen:
      "The location is a reference to an `app.certified.location` record that has not been found missing.",
    advice: "Add the organization's location.",
    referenceField: "location",
    shown: ({ hasLocation, organization }) =>
      hasLocation ? "A location record" : organization.location?.uri ?? "",
    check: ({ hasLocation }) => hasLocation,
  },
  {
    key: "foundedDateValid",
    title: "Founding date",
    points: 5,
    earnedWhen: "The founding date is a date, and is not in the future.",
    advice: "Add the date on which the organization was founded.",
    shown: foundingDay,
    check: ({ foundedAt, now }) => foundedAt !== undefined && foundedAt <= now,
  },
  {
    key: "foundedDateAge",
    title: "Founded a year ago",
    points: 5,
    earnedWhen: "The founding date is at least 365 days ago.",
    advice: "These points arrive by themselves a year after the founding date.",
    isCircumstance: true,
    shown: foundingDay,
    check: ({ foundedAt, now }) => foundedAt !== undefined && foundedAt + ESTABLISHED_AFTER <= now,
  },
  {
    key: "avatar",
    title: "Avatar",
    points: 10,
    earnedWhen: "The profile has an avatar: an uploaded picture, or a public link.",
    advice: "Add an avatar to the profile.",
    shown: ({ profile }) => profile.hasAvatar ? "A picture" : "",
    check: ({ profile }) => profile.hasAvatar,
  },
  {
    key: "banner",
    title: "Banner",
    points: 10,
    earnedWhen: "The profile has a banner: an uploaded picture, or a public link.",
    advice: "Add a banner image to the profile.",
    shown: ({ profile }) => profile.hasBanner ? "A picture" : "",
    check: ({ profile }) => profile.hasBanner,
  },
];

export function orgRubric(rules: OrgRules): ScoredCriterion<MergedOrg>[] {
  const hosts = rules.TRUSTED_PDS_HOSTS;
  return [...COMPLETENESS, {
    key: "trustedPds",
    title: "Trusted PDS bonus",
    points: hosts.length > 0 ? rules.TRUSTED_PDS_BONUS : 0,
    earnedWhen: `The account is hosted on a trusted PDS (${hosts.join(", ") || "none is set"}).`,
    advice: `Accounts hosted on ${hosts.join(" or ")} earn this bonus.`,
    isCircumstance: true,
    shown: ({ facts }) => facts.pdsHost ?? "",
    check: ({ facts }) => matchesHost(facts.pdsHost, hosts),
  }];
}

function withState(org: MergedOrg, url: URL): string {
  return isDead(org, url) ? `${url.hostname} (does not answer)` : url.hostname;
}

function foundingDay({ organization, foundedAt }: MergedOrg): string {
  return foundedAt === undefined ? organization.foundedDate : organization.foundedDate.slice(0, 10);
}
