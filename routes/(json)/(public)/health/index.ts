import { readHealth } from "@/lib/service/main/health.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ state }) => Response.json(readHealth(state.service)),
};
