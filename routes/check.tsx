import type { ComponentProps, VNode } from "preact";
import Checker from "@/islands/Checker.tsx";
import { Tabs } from "@/components/Tabs.tsx";
import type { FormField } from "@/lib/labelers/contract/labeler.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { bodyOfForm, previewScores } from "@/lib/web/api/preview.ts";
import { capitalize, plural, subjectHref } from "@/lib/web/pages/format.ts";
import { loadPublished, type Published } from "@/lib/web/pages/published.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { type Context, type Handlers, page, type PageProps, type PageResult } from "@/lib/web/routing/mod.ts";

interface Data {
  checker: ComponentProps<typeof Checker>;
  /** What was asked to be loaded, and what came of it. */
  load: { asked: string; found?: Published; problem?: string };
}

const MODES: { mode: string; name: string; fields: readonly FormField[] }[] = [
  ...RECORD_LABELERS.flatMap(({ name, noun, form }) =>
    form ? { mode: name, name: capitalize(noun.one), fields: form.fields } : []
  ),
  {
    mode: "paste",
    name: "Paste a record",
    fields: [{ name: "json", label: "Records or events, as JSON or JSON Lines", type: "code" }],
  },
];

export const handler: Handlers<Data> = {
  async GET(ctx) {
    const asked = ctx.url.searchParams.get("subject")?.trim() ?? "";
    if (!asked) return check(ctx, {});
    await limitRate(ctx, "preview");
    const found = loadPublished(ctx.state.service, asked);
    return "problem" in found
      ? check(ctx, {}, { asked, ...found })
      : check(ctx, found.values, { asked, found });
  },
  async POST(ctx) {
    await limitRate(ctx, "preview");
    return check(ctx, Object.fromEntries(await readForm(ctx.req)));
  },
};

function check(
  { url, state }: Context,
  values: Record<string, string>,
  load: Data["load"] = { asked: "" },
): PageResult<Data> {
  const { config } = state.service;
  const asked = load.found?.mode ?? url.searchParams.get("mode") ?? config.LABELERS[0] ?? "";
  const { mode, fields } = MODES.find(({ mode }) => mode === asked) ?? MODES[0] as typeof MODES[0];
  state.title = "Check a record";
  state.description = "See the score that a record would get, and how to raise it, before you publish it.";
  state.noindex = load.asked !== "";
  const schemes = RECORD_LABELERS.map((labeler) => schemeOf(labeler, config));
  const isEmpty = fields.every(({ name }) => !values[name]?.trim());
  const initial = isEmpty ? {} : previewScores(bodyOfForm(mode, values), config);
  return page({ checker: { mode, fields, values, schemes, initial }, load });
}

export default function CheckPage(
  { data: { checker, load: { asked, found, problem } } }: PageProps<Data>,
): VNode {
  return (
    <>
      <h1>Check a record</h1>
      <p class="quiet">
        See what a record would score before you publish it. Nothing is stored or fetched, so websites are
        taken to work, and no bonus for the account's server is counted.
      </p>
      <form class="load" action="/check">
        <label for="subject">Start from what is published</label>
        <input
          id="subject"
          name="subject"
          value={asked}
          placeholder="Handle, DID or record URI"
          autocapitalize="none"
          required
        />
        <button type="submit">Load</button>
      </form>
      {problem && <p class="status" data-state="bad" role="alert">{problem}</p>}
      {found && (
        <p class="status">
          Loaded{" "}
          <a href={subjectHref(found.subject)}>
            <bdi>{found.name}</bdi>
          </a>, which is published with {plural(found.score, "point")}. Changes here are only a trial.
        </p>
      )}
      <Tabs
        label="What to check"
        tabs={MODES.map(({ mode, name }) => ({
          name,
          href: `/check?mode=${mode}`,
          isCurrent: mode === checker.mode,
        }))}
      />
      <Checker {...checker} />
    </>
  );
}
