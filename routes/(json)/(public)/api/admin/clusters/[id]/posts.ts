import { requestedPosts } from "@/lib/web/api/clusters.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = { GET: async (ctx) => Response.json(await requestedPosts(ctx)) };
