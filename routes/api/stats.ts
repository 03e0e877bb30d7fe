import { chosenLabeler } from "@/lib/api/recent.ts";
import { readStats } from "@/lib/decide/listing.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service } }) {
    const labeler = chosenLabeler(service.labelers, url.searchParams);
    return Response.json({ stats: readStats(service.db, labeler, Date.now()) });
  },
};
