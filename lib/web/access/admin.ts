/** Admin access: the token itself in a header, or a moderator's session. */
import { HttpError } from "@/lib/base/errors.ts";
import type { Context } from "@/lib/web/routing/mod.ts";
import { isSame } from "./cookies.ts";
import { limitRate } from "./rate_limits.ts";
import { moderatorOf } from "./sessions.ts";

export function isAdminToken({ state }: Context, given: string): boolean {
  const token = state.service.config.ADMIN_API_TOKEN;
  return token !== undefined && isSame(given, token);
}

/** Wrong guesses are counted, and a client with too many is refused even the right token. */
export async function tryAdminToken(ctx: Context, given: string): Promise<boolean> {
  const isRight = isAdminToken(ctx, given);
  await limitRate(ctx, "failedSignIns", isRight ? 0 : 1);
  return isRight;
}

export function bearerToken({ req }: Context): string | undefined {
  return /^Bearer\s+(.+)$/i.exec(req.headers.get("authorization") ?? "")?.[1];
}

/** A cookie counts for reading only. Writing with one goes through a form, which has its CSRF token. */
async function hasAdminAccess(ctx: Context): Promise<boolean> {
  const bearer = bearerToken(ctx);
  // Apps send their users' JWTs along with every request, and those are not guesses.
  const given = ctx.req.headers.get("x-admin-token") ??
    (bearer?.startsWith("eyJ") && !isAdminToken(ctx, bearer) ? undefined : bearer);
  return given ? await tryAdminToken(ctx, given) : ctx.req.method === "GET" && moderatorOf(ctx) !== undefined;
}

/** For public routes, on which a client that has guessed too often still gets the public view. */
export function isAdmin(ctx: Context): Promise<boolean> {
  return hasAdminAccess(ctx).catch(() => false);
}

export async function requireAdmin(ctx: Context): Promise<void> {
  if (await hasAdminAccess(ctx)) return;
  const isOpen = ctx.state.service.config.ADMIN_API_TOKEN !== undefined;
  const message = isOpen
    ? "Send the admin token as Bearer or X-Admin-Token"
    : "Admin routes are closed until ADMIN_API_TOKEN is set";
  throw new HttpError(401, message, "AuthRequired", { "www-authenticate": "Bearer" });
}

export async function adminOnly(ctx: Context): Promise<Response> {
  await requireAdmin(ctx);
  return await ctx.next();
}
