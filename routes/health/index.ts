import { readHealth } from "@/lib/service/health.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET: ({ state }) => Response.json(readHealth(state.service)),
};
