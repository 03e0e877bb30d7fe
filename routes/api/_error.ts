import { type Context, publicError } from "@/lib/web/mod.ts";

export function handler(ctx: Context): Response {
  const { status, message } = publicError(ctx.error);
  return Response.json({ error: message }, { status });
}
