import type { ComponentProps, VNode } from "preact";
import Checker from "@/islands/Checker.tsx";
import { Tabs } from "@/components/Tabs.tsx";
import type { FormField } from "@/lib/labelers/contract/labeler.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { bodyOfForm, previewScores } from "@/lib/web/api/preview.ts";
import { capitalize } from "@/lib/web/pages/format.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { type Context, type Handlers, page, type PageProps, type PageResult } from "@/lib/web/routing/mod.ts";

type Data = ComponentProps<typeof Checker>;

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
  GET: (ctx) => check(ctx, {}),
  async POST(ctx) {
    await limitRate(ctx, "preview");
    return check(ctx, Object.fromEntries(await readForm(ctx.req)));
  },
};

function check({ url, state }: Context, values: Record<string, string>): PageResult<Data> {
  const { config } = state.service;
  const asked = url.searchParams.get("mode") ?? config.LABELERS[0] ?? "";
  const { mode, fields } = MODES.find(({ mode }) => mode === asked) ?? MODES[0] as typeof MODES[0];
  state.title = "Check a record";
  state.description = "See the score that a record would get, and how to raise it, before you publish it.";
  const schemes = RECORD_LABELERS.map((labeler) => schemeOf(labeler, config));
  return page({
    mode,
    fields,
    values,
    schemes,
    initial: previewScores(bodyOfForm(mode, values), config),
  });
}

export default function CheckPage({ data }: PageProps<Data>): VNode {
  return (
    <>
      <h1>Check a record</h1>
      <p class="quiet">
        Nothing is stored or fetched, so websites are taken to work and no PDS bonus is counted.
      </p>
      <Tabs
        label="What to check"
        tabs={MODES.map(({ mode, name }) => ({
          name,
          href: `/check?mode=${mode}`,
          isCurrent: mode === data.mode,
        }))}
      />
      <Checker {...data} />
    </>
  );
}
