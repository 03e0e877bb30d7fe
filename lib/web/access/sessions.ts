/** Who is signed in: an account, whose owner proved it, or whoever gave the admin token. */
import { HOUR } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";
import { isSame, SignedCookie } from "./cookies.ts";

const lifeMs = 8 * HOUR;

/** What the log calls whoever holds the admin token. */
export const TOKEN_ACTOR = "token";

export interface Identified {
  did: string;
  /** Verified both ways. */
  handle?: string;
}

export interface ModeratorSession {
  actor: string;
  handle?: string;
  csrfToken: string;
}

/** It is `Lax`, because the way back from the account's own server is a visit from another site. */
export const accountCookie: SignedCookie<Identified> = new SignedCookie({
  name: "assay_account",
  lifeMs,
  sameSite: "Lax",
});

export const tokenCookie: SignedCookie<object> = new SignedCookie({
  name: "assay_admin",
  lifeMs,
  sameSite: "Strict",
  secretOf: ({ ADMIN_API_TOKEN }) => ADMIN_API_TOKEN,
});

/** `ADMIN_DIDS` is read at each request, so a moderator who is taken off it is out at once. */
export function moderatorOf(request: RequestFields): ModeratorSession | undefined {
  const account = accountCookie.read(request);
  if (account && request.state.service.config.ADMIN_DIDS.includes(account.did)) {
    return { actor: account.did, handle: account.handle, csrfToken: account.csrfToken };
  }
  const session = tokenCookie.read(request);
  return session && { actor: TOKEN_ACTOR, csrfToken: session.csrfToken };
}

/** Returns the session, if the form came from one of its pages. */
export function requireOwnForm<Session extends { csrfToken: string }>(
  session: Session | undefined,
  form: URLSearchParams,
): Session {
  if (session && isSame(form.get("csrf") ?? "", session.csrfToken)) return session;
  throw new HttpError(403, "The form has expired. Sign in again, and go back to send it");
}

/** For the forms that begin a session, and so have no token yet. */
export function refuseOtherSites({ req }: RequestFields): void {
  if (req.headers.get("sec-fetch-site") === "cross-site") {
    throw new HttpError(403, "Sign in from this site's own page");
  }
}
