import { HttpError } from "@/lib/base/errors.ts";
import { labelerDocument } from "@/lib/protocol/labels/did_document.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ url, state: { service: { config, didKey } } }) {
    if (!config.DID.startsWith("did:web:")) throw new HttpError(404, "This labeler's DID is not a did:web");
    return Response.json(
      labelerDocument(config.DID, didKey, config.NEXT_PUBLIC_LABELER_ENDPOINT ?? url.origin),
    );
  },
};
