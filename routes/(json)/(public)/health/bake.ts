import { bake } from "@/lib/service/main/checks.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = { GET: ({ state }) => Response.json(bake(state.service)) };
