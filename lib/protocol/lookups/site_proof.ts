/** Asks a website whether it names an account as its own. */
import { describeError } from "@/lib/base/errors.ts";
import { withoutWww } from "@/lib/base/hosts.ts";
import { type GuardedFetch, RefusedAddress } from "./guarded_fetch.ts";
import { didAtWellKnown, didInDns, type HandleWays } from "./handle.ts";

const LONGEST_PAGE = 512 * 1024;

export type SiteMethod = "well-known" | "dns" | "rel-me";

/** `null` is an answer: the site does not name the account. */
export type SiteResult = { method: SiteMethod | null } | { error: string };

/** Never rejects. */
export async function askSite(
  { url, did }: { url: string; did: string },
  ways: Pick<HandleWays, "guardedFetch" | "resolveTxt"> & { timeoutMs: number },
): Promise<SiteResult> {
  const site = new URL(url);
  const host = withoutWww(site.hostname);
  // Otherwise any open redirect on the site would speak for it.
  const guardedFetch: GuardedFetch = (address, options) =>
    ways.guardedFetch(address, { ...options, mayGoTo: ({ hostname }) => withoutWww(hostname) === host });
  if (await didAtWellKnown(site.origin, { guardedFetch }) === did) return { method: "well-known" };
  for (const name of new Set([host, site.hostname])) {
    if (await didInDns(name, ways) === did) return { method: "dns" };
  }
  try {
    const response = await ways.guardedFetch(url, {
      signal: AbortSignal.timeout(ways.timeoutMs),
      maxBytes: LONGEST_PAGE,
      cutsBody: true,
      // A tenant's page must not speak for the page of another, or for the host's own.
      mayGoTo: (next) => withoutWww(next.hostname) === host && isSameOrBelow(next, site),
    });
    if (response.status === 429 || response.status >= 500) return { error: `HTTP ${response.status}` };
    const isHtml = /html/i.test(response.headers.get("content-type") ?? "html");
    const links = response.ok && isHtml ? await linksToSelf(await response.text()) : [];
    return { method: links.some((link) => namesDid(link, did)) ? "rel-me" : null };
  } catch (error) {
    return error instanceof RefusedAddress ? { method: null } : { error: describeError(error) };
  }
}

function isSameOrBelow({ pathname }: URL, page: URL): boolean {
  return `${pathname}/`.startsWith(page.pathname.replace(/\/?$/, "/"));
}

/** The targets of `<a rel="me">` and `<link rel="me">`. One that the site marks as a visitor's does not count. */
async function linksToSelf(html: string): Promise<string[]> {
  const { Parser } = await import("htmlparser2");
  const links: string[] = [];
  new Parser({
    onopentag(name, { rel = "", href }): void {
      const relations = rel.toLowerCase().split(/\s+/);
      if (
        (name === "a" || name === "link") && href && relations.includes("me") && !relations.includes("ugc")
      ) links.push(href);
    },
  }).end(html);
  return links;
}

/** The DID itself, its `at://` URI, or an address that ends with it, such as a profile link. */
function namesDid(link: string, did: string): boolean {
  const last = link.trim().replace(/[?#].*/s, "").split("/").findLast(Boolean) ?? "";
  return last === did || last.replace(/%3a/gi, ":") === did;
}
