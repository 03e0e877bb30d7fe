import ipaddr from "ipaddr.js";

/** The lower-case host name of a URL or `host[:port]`, without trailing dots. */
export function hostOf(address: string): string | undefined {
  const labels = URL.parse(address.includes("://") ? address : `https://${address}`)?.hostname.split(".") ??
    [];
  while (labels.at(-1) === "") labels.pop();
  return labels.join(".") || undefined;
}

/** Reduces a list entry to `host` or `*.host`. */
export function parseHostPattern(entry: string): string | undefined {
  const host = hostOf(entry)?.replace(/^%2a\./i, "*.");
  return host && /^((\*\.)?[\w-]+(\.[\w-]+)*|\[[\da-f:]+\])$/.test(host) ? host : undefined;
}

/** `*.host` matches subdomains at any depth, but not the host itself. */
export function matchesHost(host: string | null, patterns: readonly string[]): boolean {
  return host !== null &&
    patterns.some((pattern) => pattern.startsWith("*.") ? host.endsWith(pattern.slice(1)) : host === pattern);
}

export function withoutWww(host: string): string {
  return host.replace(/^www\.(?=.+\.)/, "");
}

export function isPublicAddress(ip: string): boolean {
  const address = ipaddr.process(ip);
  // Only 2000::/3 is in use as global unicast; the rest of IPv6 can embed private IPv4 addresses.
  return address.range() === "unicast" &&
    (address.kind() === "ipv4" || (address.toByteArray()[0] ?? 0) >> 5 === 1);
}
