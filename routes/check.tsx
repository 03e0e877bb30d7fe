import type { ComponentProps, VNode } from "preact";
import { Tabs } from "@/components/Tabs.tsx";
import Checker from "@/islands/Checker.tsx";
import { readForm } from "@/lib/web/api/body.ts";
import { previewScores } from "@/lib/web/api/preview.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { CHECK_MODES, type CheckMode, scoreRequest } from "@/lib/web/pages/check_form.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { LABELERS, recordLabelers } from "@/lib/labelers/registry.ts";
import { type Context, type Handlers, page, type PageProps, type PageResult } from "@/lib/web/routing/mod.ts";

type Data = ComponentProps<typeof Checker>;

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
  const mode = Object.hasOwn(CHECK_MODES, asked) ? asked as CheckMode : "org";
  state.title = "Check a record";
  state.description = "See the score that a record would get, and how to raise it, before you publish it.";
  const schemes = recordLabelers(Object.values(LABELERS)).map((labeler) => schemeOf(labeler, config));
  return page({
    mode,
    values,
    schemes,
    initial: previewScores(new TextEncoder().encode(scoreRequest(mode, values)), config),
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
        tabs={Object.entries(CHECK_MODES).map(([mode, name]) => ({
          name,
          href: `/check?mode=${mode}`,
          isCurrent: mode === data.mode,
        }))}
      />
      <Checker {...data} />
    </>
  );
}
