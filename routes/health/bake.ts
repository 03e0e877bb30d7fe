import { bake } from "@/lib/service/checks.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = { GET: ({ state }) => Response.json(bake(state.service)) };
