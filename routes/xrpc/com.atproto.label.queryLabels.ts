import { readLabelQuery } from "@/lib/api/xrpc_params.ts";
import { toWire } from "@/lib/labels/label.ts";
import { queryLabels } from "@/lib/labels/query.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET({ url, state }) {
    const { labels, cursor } = queryLabels(state.service.db, readLabelQuery(url.searchParams));
    return Response.json({ cursor: cursor?.toString(), labels: labels.map(({ label }) => toWire(label)) });
  },
};
