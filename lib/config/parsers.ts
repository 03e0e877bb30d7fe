/** Parsers from a variable's text to its value. Each error message completes "NAME must be …". */
import { Buffer } from "node:buffer";
import { isValidDid } from "@atproto/syntax";
import { z } from "zod";
import { parseHostPattern } from "@/lib/base/hosts.ts";
import { fold } from "@/lib/base/text/clean.ts";

export type Parser<T> = z.ZodType<T, string>;

const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

function parser<T>(expected: string, parse: (text: string) => T | undefined): Parser<T> {
  return z.string().transform((text, context) => {
    const value = parse(text);
    if (value !== undefined) return value;
    context.addIssue({ code: "custom", message: expected });
    return z.NEVER;
  });
}

export const text: Parser<string> = z.string();

export function integer(min: number, max: number = Number.MAX_SAFE_INTEGER): Parser<number> {
  const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  return parser(`a whole number, ${range}, in digits only`, (text) => {
    const value = Number(text);
    return /^\d+$/.test(text) && value >= min && value <= max ? value : undefined;
  });
}

export const port: Parser<number> = integer(0, 65535);

/** Timers overflow past 2^31 milliseconds. */
export function delay(min: number): Parser<number> {
  return integer(min, 2 ** 31 - 1);
}

export const fraction: Parser<number> = parser(
  "a number from 0 to 1, written with a point",
  (text) => /^(0?\.\d+|0|1(\.0+)?)$/.test(text) ? Number(text) : undefined,
);

export const flag: Parser<boolean> = z.stringbool({ error: "true or false" });

/** How many proxies stand before the service, or the header in which the nearest names the client. */
export const proxyTrust: Parser<number | string> = parser(
  "true, false, the number of proxies, or a header's name such as Fly-Client-IP",
  (text) => {
    if (/^\d{1,2}$/.test(text)) return Number(text);
    // Asking for a hyphen keeps a mistyped "true" from passing as a header.
    if (/^[a-z][a-z\d]*(-[a-z\d]+)+$/i.test(text)) return text.toLowerCase();
    const { data: isTrusted } = flag.safeParse(text);
    return isTrusted === undefined ? undefined : Number(isTrusted);
  },
);

export function oneOf<const T extends string>(values: readonly T[]): Parser<T> {
  return parser(`one of ${values.join(", ")}`, (text) => values.find((v) => v === text.toLowerCase()));
}

export function someOf<const T extends string>(values: readonly T[]): Parser<T[]> {
  return parser(`one or more of ${values.join(", ")}, separated by commas`, (text) => {
    const chosen = everyDefined(splitList(text).map((item) => values.find((v) => v === item.toLowerCase())));
    return chosen?.length ? [...new Set(chosen)] : undefined;
  });
}

export const hostList: Parser<string[]> = parser(
  "host names separated by commas, such as pds.example.org,*.test.example.org",
  (text) => {
    const patterns = everyDefined(splitList(text).map(parseHostPattern));
    return patterns && [...new Set(patterns)].sort();
  },
);

/** Each is returned as its words, without case, accents or punctuation. */
export const phraseList: Parser<string[]> = parser(
  "words or phrases of up to 60 characters, separated by commas",
  (text) => {
    const phrases = everyDefined(
      text.split(/[,，、\n]/).filter((item) => item.trim()).map((item) =>
        item.trim().length > 60 ? undefined : fold(item).match(/[\p{L}\p{M}\p{N}]+/gu)?.join(" ")
      ),
    );
    return phrases && [...new Set(phrases)].sort();
  },
);

export const budgets: Parser<Record<string, number>> = parser(
  "rule:count pairs separated by commas",
  (text) => {
    const pairs = everyDefined(
      text.split(",").filter((item) => item.trim()).map((item) =>
        /^\s*([\w-]+)\s*:\s*(\d+)\s*$/.exec(item) ?? undefined
      ),
    );
    return pairs && Object.fromEntries(pairs.map(([, rule, count]) => [rule, Number(count)]));
  },
);

/** An address with one of the given schemes, returned without a trailing slash. */
export function address(...schemes: string[]): Parser<string> {
  const starts = schemes.map((scheme) => `${scheme}://`).join(" or ");
  return parser(`a URL that starts with ${starts} and holds no user name or password`, (text) => {
    const url = URL.parse(text);
    if (!url || !schemes.includes(url.protocol.slice(0, -1)) || url.username || url.password) {
      return undefined;
    }
    return url.href.replace(/\/$/, "");
  });
}

export const webAddress: Parser<string> = address("https", "http");

export const did: Parser<string> = parser(
  "the labeler account's DID, such as did:plc:… or did:web:…, not its handle",
  (text) => isValidDid(text) ? text : undefined,
);

export const didList: Parser<string[]> = parser(
  "DIDs separated by commas, such as did:plc:…, not handles, which can change hands",
  (text) => everyDefined(splitList(text).map((item) => isValidDid(item) ? item : undefined)),
);

export const didKey: Parser<string> = parser(
  "a public key that starts with did:key:z",
  (text) => /^did:key:z[1-9A-Za-z]{40,60}$/.test(text) ? text : undefined,
);

/** A secp256k1 private key, returned as 64 hex digits. */
export const signingKey: Parser<string> = parser(
  "a secp256k1 private key as 64 hex digits or base64url (a did:key is the public half and cannot sign)",
  (text) => {
    const hex = /^[\w+/-]{43}=?$/.test(text)
      ? Buffer.from(text, "base64").toString("hex")
      : text.toLowerCase().replace(/^0x/, "");
    if (!/^[0-9a-f]{64}$/.test(hex)) return undefined;
    const scalar = BigInt(`0x${hex}`);
    return scalar > 0n && scalar < SECP256K1_ORDER ? hex : undefined;
  },
);

function splitList(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

function everyDefined<T>(items: (T | undefined)[]): T[] | undefined {
  return items.every((item) => item !== undefined) ? items : undefined;
}
