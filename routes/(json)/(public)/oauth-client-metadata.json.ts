import { clientMetadata } from "@/lib/protocol/sign_in/client_metadata.ts";
import { signInSite } from "@/lib/web/access/sign_in.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: (ctx) => Response.json(clientMetadata(signInSite(ctx), ctx.state.service.config.LABELER_NAME)),
};
