import { readDeskStatus } from "@/lib/service/desk/status.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ state }) => Response.json(readDeskStatus(state.service.db)),
};
