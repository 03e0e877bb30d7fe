import { openApiDocument } from "@/lib/web/openapi/document.ts";
import { siteUrl } from "@/lib/web/pages/site.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state }) => Response.json(openApiDocument(siteUrl(state.service.config, url))),
};
