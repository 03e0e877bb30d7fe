import { chosenLabeler, readFilter, readRecent } from "@/lib/web/api/recent.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service } }) {
    const labeler = chosenLabeler(service.labelers, url.searchParams);
    return Response.json(readRecent(service.db, labeler, readFilter(url.searchParams)));
  },
};
