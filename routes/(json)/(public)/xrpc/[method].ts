import { HttpError } from "@/lib/base/errors.ts";
import { VERSION } from "@/lib/base/version.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import type { Context } from "@/lib/web/routing/mod.ts";

/** `_health` is answered here because a file name that starts with an underscore is not a route. */
export function handler({ params, state }: Context): Response {
  if (params.method !== "_health") throw new HttpError(501, "Method not implemented", "MethodNotImplemented");
  try {
    headSeq(state.service.db);
    return Response.json({ version: VERSION });
  } catch {
    return Response.json({ version: VERSION, error: "The database cannot be read" }, { status: 503 });
  }
}
