/** The one way to reach an address that came from a record or a DID document. */
import { Buffer } from "node:buffer";
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";
import type { Agent, buildConnector } from "undici";
import { abortable } from "@/lib/base/clock.ts";
import { isPublicAddress } from "@/lib/base/hosts.ts";
import { VERSION } from "@/lib/base/version.ts";

const MAX_REDIRECTS = 5;
/** Real sites send long security policies and cookies. */
const MAX_HEADER_BYTES = 128 * 1024;
/** Most sites are asked once or twice, and an idle connection holds tens of kilobytes, whatever its server wishes. */
const IDLE_CONNECTION_MS = 250;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const BODILESS = new Set([204, 205, 304]);

/** The guard would not go there. Trying again cannot help. */
export class RefusedAddress extends Error {}

export class TooLong extends Error {}

export interface GuardOptions {
  allowsAddress(ip: string): boolean;
  resolve?(host: string): Promise<LookupAddress[]>;
}

export interface GuardedRequest {
  method?: "GET" | "HEAD" | "POST";
  body?: Uint8Array;
  headers?: Record<string, string>;
  /** Covers the look-up, every redirect and the body. */
  signal: AbortSignal;
  /** A longer body is an error. With 0, the body is not read at all. */
  maxBytes: number;
  followRedirects?: boolean;
  /** A redirect that this refuses is not followed. */
  mayGoTo?(url: URL): boolean;
  /** A longer body is cut at `maxBytes`, and is no error. */
  cutsBody?: boolean;
}

export type GuardedFetch = (url: string | URL, options: GuardedRequest) => Promise<Response>;

export function guardFor(settings: { ALLOW_PRIVATE_NETWORK: boolean }): GuardOptions {
  if (!settings.ALLOW_PRIVATE_NETWORK) return { allowsAddress: isPublicAddress };
  return {
    allowsAddress: () => true,
    // RFC 6761 makes these names loopback, but not every system resolver knows it.
    resolve: (host) =>
      /(^|\.)localhost$/.test(host)
        ? Promise.resolve([{ address: "127.0.0.1", family: 4 }])
        : lookup(host, { all: true }),
  };
}

export function createGuardedFetch(guard: GuardOptions): GuardedFetch {
  let dispatcher: Agent | undefined;
  return async (
    address,
    {
      method = "GET",
      body: sent,
      headers,
      signal,
      maxBytes,
      followRedirects = true,
      mayGoTo,
      cutsBody = false,
    },
  ) => {
    let url = checkUrl(URL.parse(address), guard);
    // Loaded here, so that only a thread that fetches pays for it.
    const { Agent, buildConnector, request } = await import("undici");
    dispatcher ??= new Agent({
      maxHeaderSize: MAX_HEADER_BYTES,
      keepAliveTimeout: IDLE_CONNECTION_MS,
      keepAliveMaxTimeout: IDLE_CONNECTION_MS,
      connect: connectingFirst(buildConnector({ lookup: checkedLookup(guard) })),
    });
    for (let redirects = 0;; redirects++) {
      // undici heeds a signal only once it has connected.
      const { statusCode, headers: answered, body } = await abortable(
        request(url, {
          dispatcher,
          method,
          signal,
          body: sent,
          headers: { "user-agent": `assay/${VERSION}`, ...headers },
        }),
        signal,
      );
      const isRedirect = REDIRECTS.has(statusCode);
      const bytes = isRedirect || maxBytes === 0 || BODILESS.has(statusCode)
        ? null
        : await readUpTo(body, maxBytes, cutsBody);
      body.on("error", () => {}).destroy();
      if (!isRedirect) {
        const pairs = Object.entries(answered).map((
          [name, value],
        ): [string, string] => [name, String(value)]);
        // A `Response` cannot be made with a status past 599, which some sites give.
        const response = new Response(bytes, { status: Math.min(statusCode, 599), headers: pairs });
        return statusCode > 599 ? Object.defineProperty(response, "status", { value: statusCode }) : response;
      }
      if (!followRedirects || redirects === MAX_REDIRECTS) throw new RefusedAddress("Too many redirects");
      url = checkUrl(redirectTarget(answered.location, url), guard);
      if (mayGoTo?.(url) === false) throw new RefusedAddress("It redirects to another site");
    }
  };
}

/** As a browser reads it: the first of several, with each byte past ASCII escaped as it was sent. */
function redirectTarget(location: string | string[] | undefined, base: URL): URL | null {
  const [first] = [location].flat();
  return first === undefined ? null : URL.parse(
    first.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`),
    base,
  );
}

function checkUrl(url: URL | null, guard: GuardOptions): URL {
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw new RefusedAddress("The address is not a plain http(s) URL");
  }
  // A literal address is dialled without a look-up, so it is checked here.
  const host = url.hostname.replace(/^\[|\]$/g, "");
  if (isIP(host) && !guard.allowsAddress(host)) throw new RefusedAddress(`${host} is not a public address`);
  return url;
}

/** Deno never frees a TLS socket that failed to connect, as one to a dead site does, so TLS starts only afterwards. */
function connectingFirst(connect: buildConnector.connector): buildConnector.connector {
  return (options, callback) => {
    if (options.protocol !== "https:") return connect(options, callback);
    connect(
      { ...options, protocol: "http:", port: options.port || "443" },
      (error, httpSocket) => error ? callback(error, null) : connect({ ...options, httpSocket }, callback),
    );
  };
}

/** The socket dials exactly what this returns, so DNS cannot change its answer after the check. */
function checkedLookup(guard: GuardOptions): LookupFunction {
  const resolve = guard.resolve ?? ((host: string) => lookup(host, { all: true }));
  return (host, options, callback) => {
    resolve(host).then((addresses) => {
      const [first] = addresses;
      if (!first || !addresses.every(({ address }) => guard.allowsAddress(address))) {
        callback(new RefusedAddress(`${host} does not resolve to public addresses only`), []);
      } else if (options.all) callback(null, addresses);
      else callback(null, first.address, first.family);
    }, (error) => callback(error, []));
  };
}

/** Not a `Blob`: V8 does not know its size, and so lets hundreds of megabytes of dead ones pile up. */
export async function readUpTo(
  body: AsyncIterable<Uint8Array<ArrayBuffer>>,
  maxBytes: number,
  cuts: boolean = false,
): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > maxBytes && cuts) return Buffer.concat([...chunks, chunk], maxBytes);
    if (size > maxBytes) throw new TooLong(`The answer is longer than ${maxBytes} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
