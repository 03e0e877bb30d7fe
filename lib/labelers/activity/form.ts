import { isObject } from "@/lib/base/json.ts";
import { FormReader, SOME_PICTURE, SOME_REFERENCE, ticks } from "@/lib/labelers/contract/form.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { ACTIVITY, readActivity } from "./record.ts";

const DAY = /^\d{4}-\d\d-\d\d/;

export const ACTIVITY_FORM: Labeler["form"] = {
  fields: [
    { name: "title", label: "Title", type: "text" },
    { name: "shortDescription", label: "Summary", type: "lines" },
    { name: "description", label: "Description", type: "lines" },
    { name: "workScope", label: "Work scope", type: "text" },
    { name: "weights", label: "Contributors' weights, such as 60, 40", type: "text" },
    { name: "startDate", label: "Start", type: "date" },
    { name: "endDate", label: "End", type: "date" },
    { name: "roles", label: "Contributors have roles", type: "checkbox" },
    { name: "image", label: "Has an image", type: "checkbox" },
    { name: "location", label: "Has a location", type: "checkbox" },
    { name: "rights", label: "Has usage rights", type: "checkbox" },
  ],
  recordsOf(values) {
    const read = new FormReader(values);
    return [{
      $type: ACTIVITY,
      ...read.texts("title", "shortDescription", "description", "workScope"),
      ...read.dates("startDate", "endDate"),
      image: read.when("image", () => SOME_PICTURE),
      locations: read.when("location", () => [SOME_REFERENCE]),
      rights: read.when("rights", () => SOME_REFERENCE),
      contributors: read.when(
        "weights",
        (text) =>
          splitWeights(text).map((contributionWeight) => ({
            contributorIdentity: SOME_REFERENCE,
            contributionWeight,
            contributionDetails: read.when("roles", () => SOME_REFERENCE),
          })),
      ),
    }];
  },
  valuesOf([record], rules) {
    const { title, summary, description, contributors, ...activity } = readActivity(
      record?.value ?? {},
      rules,
    );
    const scope = record?.value.workScope;
    const scopeText = isObject(scope) ? scope.scope : scope;
    return {
      title,
      shortDescription: summary,
      description,
      workScope: typeof scopeText === "string" ? scopeText : activity.hasWorkScope ? "As published" : "",
      weights: contributors.map(({ weight }) => weight).filter(Boolean).join(", "),
      // A date input drops any other text.
      startDate: DAY.exec(activity.startDate)?.[0] ?? "",
      endDate: DAY.exec(activity.endDate)?.[0] ?? "",
      ...ticks({
        roles: contributors.some(({ hasDetails }) => hasDetails),
        image: activity.hasImage,
        location: activity.hasLocations,
        rights: activity.hasRights,
      }),
    };
  },
};

/** Commas divide weights, except as decimal commas: after a lone 0, or in a list that something else divides. */
function splitWeights(text: string): string[] {
  const hasDecimalCommas = /;|[^,\s]\s+[^,\s]/.test(text);
  return text.split(hasDecimalCommas ? /[\s;]+|,(?!\d)/ : /\s+|(?<!(?:^|[\s,])0),|,(?!\d)/).filter(Boolean);
}
