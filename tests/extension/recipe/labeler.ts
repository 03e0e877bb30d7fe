/** A whole record labeler, as small as one with a setting and a form can be. It asks how full a recipe is. */
import * as parse from "@/lib/config/parsers.ts";
import type { Rules, ValuesOf } from "@/lib/config/settings.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import { FormReader } from "@/lib/labelers/contract/form.ts";
import { fallbackName, type Labeler, type Tier } from "@/lib/labelers/contract/labeler.ts";
import { type ScoredCriterion, verdictFor } from "@/lib/labelers/contract/rubric.ts";

export const RECIPE = "org.example.kitchen.recipe";

const RULE_SETTINGS = {
  RECIPE_MIN_STEPS: {
    parser: parse.integer(1, 100),
    default: "2",
    about: "How many steps make a recipe's method.",
  },
} as const;

type RecipeRules = Rules & ValuesOf<typeof RULE_SETTINGS>;

const TIERS: readonly Tier[] = [
  { value: "cookable", glyph: "●", name: "Cookable", description: "A recipe with a method.", minScore: 70 },
  { value: "sketch", glyph: "◌", name: "Sketch", description: "Only the idea of a dish.", minScore: 0 },
];

function rubric({ RECIPE_MIN_STEPS }: RecipeRules): ScoredCriterion<{ dish: string; steps: unknown[] }>[] {
  return [{
    key: "dish",
    title: "Dish",
    points: 30,
    earnedWhen: "The dish has a name",
    advice: "Name the dish.",
    check: ({ dish }) => dish !== "",
  }, {
    key: "method",
    title: "Method",
    points: 70,
    earnedWhen: `It has ${RECIPE_MIN_STEPS} steps or more`,
    advice: "Write out the steps.",
    check: ({ steps }) => steps.length >= RECIPE_MIN_STEPS,
  }];
}

export const recipeLabeler: Labeler<RecipeRules> = {
  name: "recipe",
  noun: { one: "recipe", many: "recipes" },
  ruleVersion: 1,
  mainCollection: RECIPE,
  collections: [RECIPE],
  scope: "record",
  tiers: TIERS,
  ruleSettings: RULE_SETTINGS,
  criteria: rubric,
  form: {
    fields: [
      { name: "dish", label: "Name of the dish", type: "text" },
      { name: "steps", label: "Steps, one on each line", type: "lines" },
    ],
    recordsOf(values) {
      const read = new FormReader(values);
      return [{
        $type: RECIPE,
        ...read.texts("dish"),
        steps: read.when("steps", (text) => text.split("\n")),
      }];
    },
  },
  judge({ records: [record] }, rules) {
    if (!record) return null;
    const read = new FieldReader();
    const recipe = {
      dish: read.line("dish", record.value.dish),
      steps: read.list("steps", record.value.steps),
    };
    return {
      verdict: verdictFor(recipe, { rubric: rubric(rules), tiers: TIERS }, {
        signals: [],
        notes: read.malformed,
      }),
      uri: record.uri,
      name: recipe.dish || fallbackName(record.uri),
      labelUris: [record.uri],
      reviewAt: null,
    };
  },
};
