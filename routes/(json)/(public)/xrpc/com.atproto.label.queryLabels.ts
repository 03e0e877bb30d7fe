import { answerQuery } from "@/lib/web/api/label_methods.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = { GET: ({ url, state }) => answerQuery(state.service.db, url) };
