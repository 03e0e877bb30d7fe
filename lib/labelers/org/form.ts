import { FormReader, SOME_PICTURE, SOME_REFERENCE, SOME_TIME, ticks } from "@/lib/labelers/contract/form.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { profileRecord } from "./merge.ts";
import { ORGANIZATION, readOrganization } from "./organization.ts";
import { PROFILE, readProfile } from "./profile.ts";

export const ORG_FORM: Labeler["form"] = {
  fields: [
    { name: "displayName", label: "Display name", type: "text" },
    { name: "description", label: "Description", type: "lines" },
    { name: "website", label: "Website", type: "text" },
    { name: "organizationType", label: "Organization type, such as nonprofit", type: "text" },
    { name: "url", label: "Another link", type: "text" },
    { name: "foundedDate", label: "Founded, such as 2005 or 2005-03-01", type: "text" },
    { name: "avatar", label: "Has an avatar", type: "checkbox" },
    { name: "banner", label: "Has a banner", type: "checkbox" },
    { name: "location", label: "Has a location", type: "checkbox" },
  ],
  recordsOf(values) {
    const read = new FormReader(values);
    return [{
      $type: PROFILE,
      ...read.texts("displayName", "description", "website"),
      avatar: read.when("avatar", () => SOME_PICTURE),
      banner: read.when("banner", () => SOME_PICTURE),
      createdAt: SOME_TIME,
    }, {
      $type: ORGANIZATION,
      organizationType: read.when("organizationType", (type) => [type]),
      urls: read.when("url", (url) => [{ url }]),
      location: read.when("location", () => SOME_REFERENCE),
      ...read.dates("foundedDate"),
      createdAt: SOME_TIME,
    }];
  },
  valuesOf(records, rules) {
    const { displayName, description, website, hasAvatar, hasBanner } = readProfile(
      profileRecord(records),
      rules,
    );
    const { legalName, types, urls, foundedDate, location } = readOrganization(
      recordIn(records, ORGANIZATION)?.value ?? {},
    );
    return {
      displayName: displayName || legalName,
      description,
      website,
      organizationType: types.join(", "),
      url: urls[0]?.url ?? "",
      foundedDate: foundedDate.replace(/T.*/, ""),
      ...ticks({ avatar: hasAvatar, banner: hasBanner, location: location !== undefined }),
    };
  },
};
