import { readExtendedHealth } from "@/lib/service/main/extended_health.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = { GET: ({ state }) => Response.json(readExtendedHealth(state.service)) };
