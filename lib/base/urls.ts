/** What can be said of an address from its text alone. */
import { parse as parseDomain } from "tldts";
import { hostOf, isPublicAddress } from "./hosts.ts";

const HOST_LABEL = /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/;
const PRIVATE_SUFFIX = /\.(localhost|local|localdomain|internal|lan|home\.arpa)$/;
const RESERVED_DOMAIN = /(^|\.)example\.(com|net|org)$|\.(example|invalid|test)$/;

/** The tests' and the demo's websites are on loopback. */
export interface UrlRules {
  ALLOW_PRIVATE_NETWORK: boolean;
}

/** The normal form of a public http(s) URL, without its fragment; `undefined` for any other text. */
export function publicUrl(text: string, rules: UrlRules): URL | undefined {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
  const host = url.hostname.endsWith(".") ? hostOf(url.origin) ?? "" : url.hostname;
  const labels = host.split(".");
  if (labels.length < 2 || !labels.every((label) => HOST_LABEL.test(label))) return undefined;
  // The URL parser has already turned every spelling of an IPv4 address into dotted decimal.
  const isPrivate = PRIVATE_SUFFIX.test(host) || (/^[\d.]+$/.test(host) && !isPublicAddress(host));
  if (isPrivate && !(rules.ALLOW_PRIVATE_NETWORK && /^127\.|\.localhost$/.test(host))) return undefined;
  // Each setter parses the whole address again.
  if (url.hostname !== host) url.hostname = host;
  if (text.includes("#")) url.hash = "";
  return url;
}

/** A public URL, or one that lacks only its scheme, such as `www.oxfam.org`. */
export function websiteIn(text: string, rules: UrlRules): URL | undefined {
  const url = publicUrl(text, rules);
  if (url) return url;
  const completed = publicUrl(`https://${text}`, rules);
  return completed && parseDomain(completed.hostname).isIcann ? completed : undefined;
}

/** Domains set aside for examples and tests, on which no real site can live. */
export function isReservedDomain(url: URL): boolean {
  return RESERVED_DOMAIN.test(url.hostname);
}

/** An address as people say it: the host without `www.`, and the path if it is short. */
export function shortAddress({ hostname, pathname }: URL): string {
  return hostname.replace(/^www\./, "") + (pathname.length > 60 ? "" : pathname.replace(/\/$/, ""));
}
