/** What proves a website, and what counts as the same name on it. */
import anyAscii from "any-ascii";
import { getDomain } from "tldts";
import { withoutWww } from "@/lib/base/hosts.ts";
import { fold } from "@/lib/base/text/clean.ts";
import type { Verdict } from "./labeler.ts";
import type { Advice } from "./rubric.ts";

/** Hosts that give anyone a handle or a site under their name, and that the Public Suffix List leaves out. */
const NAME_PROVIDERS =
  `bsky.social blacksky.app myatproto.social eurosky.social brid.gy certified.one gainforest.id
  wordpress.com substack.com neocities.org tumblr.com micro.blog medium.com ghost.io weebly.com squarespace.com
  sourceforge.net itch.io dreamwidth.org`.split(/\s+/);

export const IMITATION = "imitation";

/** The tier that no score earns for an imitation. */
export const BARRED_TIER = "high-quality";

export const PROOF_ADVICE: Advice = {
  key: "proof",
  points: 0,
  text: "Prove that the website is this account's too, or give a name or website of its own.",
};

export function isImitation({ notes }: Pick<Verdict, "notes">): boolean {
  return notes.some(({ code }) => code === IMITATION);
}

/** A handle under a domain proves it, unless that domain hands its names out: then the account is only a tenant. */
export function isProvedByHandle(
  host: string,
  handle: string | null,
  sharedHosts: readonly (string | null)[],
): boolean {
  if (handle === null || handle === host) return handle !== null;
  const owned = (name: string): string | null => getDomain(name, { allowPrivateDomains: true });
  const domain = owned(host);
  // An organization may run its own PDS, which then hands out every name but this one.
  const landlords = [...NAME_PROVIDERS, ...withoutWww(handle) === host ? [] : sharedHosts];
  return handle.endsWith(`.${host}`) && domain !== null && domain === owned(handle) &&
    !landlords.some((shared) => shared !== null && owned(shared.replace(/^\*\./, "")) === domain);
}

/**
 * Equal for names that a reader would take for the same. It can afford to be coarse, because only the names on one
 * website are compared.
 */
export function nameKeyOf(name: string): string {
  const letters = [...fold(name.slice(0, 300)).replace(/\p{S}/gu, "")];
  return anyAscii(letters.map((letter) => LATIN[LOOK_ALIKES.indexOf(letter)] ?? letter).join(""))
    .toLowerCase().replaceAll("&", "and").replace(TRIMMINGS, "").replace(/[^a-z\d]/g, "")
    .replace(/[01lvy]/g, (letter) => MERGED[letter] ?? letter).replaceAll("rn", "m");
}

const TRIMMINGS = /^\W*the |\b(the|inc|ltd|llc|gmbh|official)\W*$/g;
/** Cyrillic and Greek letters that, small or capital, are drawn like these Latin ones. */
const LOOK_ALIKES = "аеорсухіјѕкмтнвοαειρτυνκηβχ";
const LATIN = "aeopcyxijskmthboaeiptuvkhbx";
/** Greek ν and υ look like v and u, but their capitals like N and Y. */
const MERGED: Record<string, string> = { 0: "o", 1: "i", l: "i", v: "n", y: "u" };
