/** Admin access: the token itself in a header, or a session cookie that was given in exchange for it. */
import { createHmac, hash, timingSafeEqual } from "node:crypto";
import { HOUR } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import type { Context } from "@/lib/web/routing/mod.ts";
import { limitRate } from "./rate_limits.ts";

const COOKIE = "assay_admin";
const SESSION_LENGTH = 8 * HOUR;

/** Hashing first makes the lengths equal, so the time taken says nothing about the secret. */
function isSame(given: string, secret: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", secret, "buffer"));
}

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
  return given ? await tryAdminToken(ctx, given) : ctx.req.method === "GET" && sessionOf(ctx) !== undefined;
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

/** A session is its end time with a MAC, so a new token or key ends every session. */
export function sessionCookie(ctx: Context, { isEnding = false } = {}): string {
  const endsAt = `${Date.now() + SESSION_LENGTH}`;
  const isSecure = ctx.url.protocol === "https:" || ctx.req.headers.get("x-forwarded-proto") === "https";
  const value = isEnding ? "; Max-Age=0" : `${endsAt}.${mac(ctx, endsAt)}; Max-Age=${SESSION_LENGTH / 1000}`;
  return `${COOKIE}=${value}; Path=/; HttpOnly; SameSite=Strict${isSecure ? "; Secure" : ""}`;
}

/** The CSRF token of the request's session, if it has a valid one. */
export function sessionOf(ctx: Context): { csrfToken: string } | undefined {
  const [, endsAt = "", proof = ""] =
    new RegExp(`(?:^|; *)${COOKIE}=(\\d+)\\.([\\w-]+)`).exec(ctx.req.headers.get("cookie") ?? "") ?? [];
  const isValid = ctx.state.service.config.ADMIN_API_TOKEN && Number(endsAt) > Date.now() &&
    isSame(proof, mac(ctx, endsAt));
  return isValid ? { csrfToken: mac(ctx, `csrf:${endsAt}`) } : undefined;
}

export function requireCsrfToken(ctx: Context, given: string): void {
  const session = sessionOf(ctx);
  if (!session || !isSame(given, session.csrfToken)) {
    throw new HttpError(403, "The form has expired. Open the admin page and try again");
  }
}

function mac({ state: { service: { config } } }: Context, text: string): string {
  return createHmac("sha256", `${config.ADMIN_API_TOKEN}:${config.SIGNING_KEY}`).update(text).digest(
    "base64url",
  );
}
