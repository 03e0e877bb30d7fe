import { xrpcError } from "@/lib/api/label_methods.ts";
import type { Context } from "@/lib/web/mod.ts";

export function handler(ctx: Context): Response {
  return xrpcError(ctx.error);
}
