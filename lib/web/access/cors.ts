import type { Context } from "@/lib/web/routing/mod.ts";

/** Lets any site read a public route. No cookie is honoured across origins. */
export async function allowAnyOrigin(ctx: Pick<Context, "req" | "next">): Promise<Response> {
  const response = ctx.req.method === "OPTIONS" ? preflight() : await ctx.next();
  // An upgrade must go back untouched, or Deno stops the whole server.
  if (response.status !== 101) response.headers.set("access-control-allow-origin", "*");
  return response;
}

function preflight(): Response {
  return new Response(null, {
    status: 204,
    headers: {
      "access-control-allow-methods": "GET, POST, OPTIONS",
      "access-control-allow-headers": "authorization, content-type, atproto-accept-labelers, atproto-proxy",
      "access-control-max-age": "86400",
    },
  });
}
