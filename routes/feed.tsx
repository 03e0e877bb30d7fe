import type { ComponentProps, VNode } from "preact";
import Feed from "@/islands/Feed.tsx";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { chosenLabeler, readFilter, readRecent } from "@/lib/web/api/recent.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

type Data = ComponentProps<typeof Feed>;

export const handler: Handlers<Data> = {
  GET({ url, state, redirect }) {
    const { db, config } = state.service;
    const labelers = recordLabelers(state.service.labelers);
    if (labelers.length === 0) return redirect("/clusters");
    const labeler = chosenLabeler(labelers, url.searchParams);
    const filter = { ...readFilter(url.searchParams), limit: 20 };
    const { search: q, tier, classifiedOnly, provedOnly, offset } = filter;
    const query = new URLSearchParams({
      labeler: labeler.name,
      ...q && { q },
      ...tier && { tier },
      ...classifiedOnly && { hf: "true" },
      ...provedOnly && { verified: "true" },
    });
    state.title = "Feed";
    return page({
      schemes: labelers.map((each) => schemeOf(each, config)),
      query: query.toString(),
      offset,
      initial: readRecent(db, labeler, filter),
    });
  },
};

export default function FeedPage({ data }: PageProps<Data>): VNode {
  return (
    <>
      <h1>Feed</h1>
      <Feed {...data} />
    </>
  );
}
