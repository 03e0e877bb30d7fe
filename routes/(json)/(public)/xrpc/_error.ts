import { xrpcError } from "@/lib/web/api/label_methods.ts";
import type { Context } from "@/lib/web/routing/mod.ts";

export function handler(ctx: Context): Response {
  return xrpcError(ctx.error);
}
