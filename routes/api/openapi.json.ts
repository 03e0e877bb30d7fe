import { openApiDocument } from "@/lib/api/openapi.ts";
import { siteUrl } from "@/lib/dashboard/site.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state }) => Response.json(openApiDocument(siteUrl(state.service.config, url))),
};
