import { type Context, publicError } from "@/lib/web/mod.ts";

export function handler(ctx: Context): Response {
  const { status, message, code, headers } = publicError(ctx.error);
  const error = code ?? (status < 500 ? "InvalidRequest" : "InternalServerError");
  return Response.json({ error, message }, { status, headers });
}
