import { answerSubscription } from "@/lib/api/label_methods.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET: ({ req, url, state: { service } }) => answerSubscription(service.stream, service.config, req, url),
};
