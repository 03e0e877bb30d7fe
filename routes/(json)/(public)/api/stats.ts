import { readStats } from "@/lib/store/decisions/listing.ts";
import { chosenLabeler } from "@/lib/web/api/recent.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service } }) {
    const labeler = chosenLabeler(service.labelers, url.searchParams);
    return Response.json({ stats: readStats(service.db, labeler, Date.now()) });
  },
};
