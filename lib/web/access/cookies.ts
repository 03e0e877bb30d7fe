/** Cookies that hold their own content and end time under a MAC, so that the server keeps no session. */
import { Buffer } from "node:buffer";
import { createHmac, hash, timingSafeEqual } from "node:crypto";
import type { Config } from "@/lib/config/load.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";

/** Hashing first makes the lengths equal, so the time taken says nothing about the secret. */
export function isSame(given: string, secret: string): boolean {
  return timingSafeEqual(hash("sha256", given, "buffer"), hash("sha256", secret, "buffer"));
}

interface CookieKind {
  name: string;
  lifeMs: number;
  sameSite: "Strict" | "Lax";
  /** Changing this, or the signing key, ends every such cookie. */
  secretOf?(config: Config): string | undefined;
}

export class SignedCookie<Content extends object> {
  constructor(readonly kind: CookieKind) {}

  /** The value of a `Set-Cookie` header. */
  issue(request: RequestFields, content: Content): string {
    const { lifeMs } = this.kind;
    const body = Buffer.from(JSON.stringify([Date.now() + lifeMs, content])).toString("base64url");
    return this.#header(request, `${body}.${this.#mac(request, body)}`, lifeMs);
  }

  end(request: RequestFields): string {
    return this.#header(request, "", 0);
  }

  /** With the token that a form must carry to act on this cookie. */
  read(request: RequestFields): (Content & { csrfToken: string }) | undefined {
    const pattern = new RegExp(`(?:^|; *)${this.kind.name}=([\\w-]+)\\.([\\w-]+)`);
    const [, body, proof = ""] = pattern.exec(request.req.headers.get("cookie") ?? "") ?? [];
    if (!body || !isSame(proof, this.#mac(request, body))) return undefined;
    const [endsAt, content]: [number, Content] = JSON.parse(Buffer.from(body, "base64url").toString());
    return endsAt > Date.now() ? { ...content, csrfToken: this.#mac(request, `csrf:${body}`) } : undefined;
  }

  #header({ url, req }: RequestFields, value: string, lifeMs: number): string {
    const { name, sameSite } = this.kind;
    const isSecure = url.protocol === "https:" || req.headers.get("x-forwarded-proto") === "https";
    const flags = `HttpOnly; SameSite=${sameSite}${isSecure ? "; Secure" : ""}`;
    return `${name}=${value}; Max-Age=${lifeMs / 1000}; Path=/; ${flags}`;
  }

  #mac({ state: { service: { config } } }: RequestFields, text: string): string {
    const key = JSON.stringify([this.kind.name, this.kind.secretOf?.(config), config.SIGNING_KEY]);
    return createHmac("sha256", key).update(text).digest("base64url");
  }
}
