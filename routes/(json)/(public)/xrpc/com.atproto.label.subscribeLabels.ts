import { answerSubscription } from "@/lib/web/api/label_methods.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ req, url, state: { service } }) => answerSubscription(service.stream, service.config, req, url),
};
