/** Asks a website whether it names an account as its own. */
import { resolveTxt as systemResolveTxt } from "node:dns/promises";
import { deadlineIn } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { withoutWww } from "@/lib/base/hosts.ts";
import { type GuardedFetch, RefusedAddress } from "./guarded_fetch.ts";
import { didAtWellKnown, didInDns, type HandleWays } from "./handle.ts";

const LONGEST_PAGE = 512 * 1024;
const DNS_FAILURES = ["ETIMEOUT", "ESERVFAIL", "EREFUSED", "ECONNREFUSED"];

export type SiteMethod = "well-known" | "dns" | "rel-me";

/** `null` is an answer: the site does not name the account. */
export type SiteResult = { method: SiteMethod | null } | { error: string };

export interface SiteRequest {
  url: string;
  did: string;
  /** The method that proved it last time. Another one's failure is no reason to keep that proof. */
  held?: SiteMethod;
}

/** Never rejects. */
export async function askSite(
  { url, did, held }: SiteRequest,
  ways: Pick<HandleWays, "guardedFetch" | "resolveTxt"> & { timeoutMs: number },
): Promise<SiteResult> {
  const site = new URL(url);
  const host = withoutWww(site.hostname);
  // A file or record that could not be read may be the one that holds the proof.
  const failures: Partial<Record<SiteMethod, string>> = {};
  const guardedFetch: GuardedFetch = async (address, options) => {
    // Otherwise any open redirect on the site would speak for it.
    const mayGoTo = ({ hostname }: URL): boolean => withoutWww(hostname) === host;
    const response = await ways.guardedFetch(address, { ...options, mayGoTo }).finally(() => {
      if (options?.signal?.aborted) failures["well-known"] = "/.well-known/atproto-did timed out";
    });
    if (isBusy(response)) failures["well-known"] = `HTTP ${response.status}`;
    return response;
  };
  if (await didAtWellKnown(site.origin, { guardedFetch }) === did) return { method: "well-known" };
  for (const name of new Set([host, site.hostname])) {
    let isAnswered = false;
    const resolveTxt = (record: string): Promise<string[][]> =>
      (ways.resolveTxt ?? systemResolveTxt)(record).catch((error) => {
        if (DNS_FAILURES.includes(error?.code)) throw error;
        return [];
      }).then((records) => {
        isAnswered = true;
        return records;
      });
    if (await didInDns(name, { resolveTxt }) === did) return { method: "dns" };
    if (!isAnswered) failures.dns = `DNS gave no answer for _atproto.${name}`;
  }
  try {
    using deadline = deadlineIn(ways.timeoutMs);
    const response = await ways.guardedFetch(url, {
      signal: deadline.signal,
      maxBytes: LONGEST_PAGE,
      cutsBody: true,
      // A tenant's page must not speak for the page of another, or for the host's own.
      mayGoTo: (next) => withoutWww(next.hostname) === host && isSameOrBelow(next, site),
    });
    if (isBusy(response)) throw new Error(`HTTP ${response.status}`);
    const isHtml = /html/i.test(response.headers.get("content-type") ?? "html");
    const links = response.ok && isHtml ? await linksToSelf(await response.text()) : [];
    if (links.some((link) => namesDid(link, did))) return { method: "rel-me" };
  } catch (error) {
    if (!(error instanceof RefusedAddress)) failures["rel-me"] = describeError(error);
  }
  const failure = held ? failures[held] : Object.values(failures).at(-1);
  return failure ? { error: failure } : { method: null };
}

function isBusy({ status }: { status: number }): boolean {
  return status === 429 || status >= 500;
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
