/** The checker's fields, and the records that they stand for. It runs in the browser too. */

export const CHECK_MODES = { org: "Organization", activity: "Activity", paste: "Paste a record" } as const;
export type CheckMode = keyof typeof CHECK_MODES;

export interface CheckField {
  name: string;
  label: string;
  type: "text" | "date" | "lines" | "code" | "checkbox";
}

export const CHECK_FIELDS: Record<CheckMode, CheckField[]> = {
  org: [
    { name: "displayName", label: "Display name", type: "text" },
    { name: "description", label: "Description", type: "lines" },
    { name: "website", label: "Website", type: "text" },
    { name: "organizationType", label: "Organization type, such as nonprofit", type: "text" },
    { name: "url", label: "Another link", type: "text" },
    { name: "foundedDate", label: "Founded", type: "date" },
    { name: "avatar", label: "Has an avatar", type: "checkbox" },
    { name: "banner", label: "Has a banner", type: "checkbox" },
    { name: "location", label: "Has a location", type: "checkbox" },
  ],
  activity: [
    { name: "title", label: "Title", type: "text" },
    { name: "shortDescription", label: "Summary", type: "lines" },
    { name: "description", label: "Description", type: "lines" },
    { name: "workScope", label: "Work scope", type: "text" },
    { name: "weights", label: "Contributors' weights, separated by spaces", type: "text" },
    { name: "startDate", label: "Start", type: "date" },
    { name: "endDate", label: "End", type: "date" },
    { name: "roles", label: "Contributors have roles", type: "checkbox" },
    { name: "image", label: "Has an image", type: "checkbox" },
    { name: "location", label: "Has a location", type: "checkbox" },
    { name: "rights", label: "Has usage rights", type: "checkbox" },
  ],
  paste: [{ name: "json", label: "Records or events, as JSON or JSON Lines", type: "code" }],
};

/** Ticking a box stands for a real picture or reference. */
const PICTURE = { $type: "org.hypercerts.defs#uri", uri: "https://example.org/picture.png" };
const REFERENCE = {
  uri: "at://did:example:preview/app.certified.location/main",
  cid: "bafyreiclp443lavogvhj3d2ob2cxbfuscni2k5jk7bebjzg7khl3esabwq",
};

/** The body for `POST /api/score`. */
export function scoreRequest(mode: CheckMode, values: Record<string, string>): string {
  if (mode === "paste") return values.json ?? "";
  const when = <T>(name: string, make: (text: string) => T): T | undefined =>
    values[name]?.trim() ? make(values[name].trim()) : undefined;
  const texts = (...names: string[]): object =>
    Object.fromEntries(names.map((name) => [name, when(name, String)]));
  const dates = (...names: string[]): object =>
    Object.fromEntries(names.map((name) => [name, when(name, (day) => `${day}T00:00:00.000Z`)]));
  const createdAt = new Date().toISOString();
  if (mode === "activity") {
    return JSON.stringify({
      $type: "org.hypercerts.claim.activity",
      ...texts("title", "shortDescription", "description", "workScope"),
      ...dates("startDate", "endDate"),
      image: when("image", () => PICTURE),
      locations: when("location", () => [REFERENCE]),
      rights: when("rights", () => REFERENCE),
      contributors: when(
        "weights",
        (text) =>
          text.split(/\s+/).map((contributionWeight) => ({
            contributorIdentity: REFERENCE,
            contributionWeight,
            contributionDetails: when("roles", () => REFERENCE),
          })),
      ),
    });
  }
  return JSON.stringify([{
    $type: "app.certified.actor.profile",
    ...texts("displayName", "description", "website"),
    avatar: when("avatar", () => PICTURE),
    banner: when("banner", () => PICTURE),
    createdAt,
  }, {
    $type: "app.certified.actor.organization",
    organizationType: when("organizationType", (type) => [type]),
    urls: when("url", (url) => [{ url }]),
    location: when("location", () => REFERENCE),
    ...dates("foundedDate"),
    createdAt,
  }]);
}
