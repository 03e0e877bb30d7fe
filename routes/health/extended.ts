import { readExtendedHealth } from "@/lib/service/extended_health.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = { GET: ({ state }) => Response.json(readExtendedHealth(state.service)) };
