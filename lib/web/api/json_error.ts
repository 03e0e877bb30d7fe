import { type Context, publicError } from "@/lib/web/routing/mod.ts";

export function jsonError(ctx: Context): Response {
  const { status, message, headers } = publicError(ctx.error);
  return Response.json({ error: message }, { status, headers });
}
