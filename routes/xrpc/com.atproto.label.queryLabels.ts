import { answerQuery } from "@/lib/api/label_methods.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = { GET: ({ url, state }) => answerQuery(state.service.db, url) };
