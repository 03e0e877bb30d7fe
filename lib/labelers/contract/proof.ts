/** What proves a website, and what counts as the same name on it. */
import anyAscii from "any-ascii";
import { getDomain } from "tldts";
import { withoutWww } from "@/lib/base/hosts.ts";
import { fold } from "@/lib/base/text/clean.ts";
import type { Verdict } from "./labeler.ts";
import type { Advice } from "./rubric.ts";

/** Hosts that give anyone a handle, and whose accounts live on servers with other names. */
const HANDLE_PROVIDERS = ["bsky.social", "blacksky.app", "myatproto.social", "brid.gy"];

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
  if (handle === null || withoutWww(handle) === host) return handle !== null;
  const owned = (name: string): string | null => getDomain(name, { allowPrivateDomains: true });
  const domain = owned(host);
  return handle.endsWith(`.${host}`) && domain !== null && domain === owned(handle) &&
    ![...HANDLE_PROVIDERS, ...sharedHosts].some((shared) =>
      shared !== null && owned(shared.replace(/^\*\./, "")) === domain
    );
}

/** Equal for names that differ only in case, accents, spacing, punctuation or a leading article. */
export function nameKeyOf(name: string): string {
  return anyAscii(
    fold(name.slice(0, 300)).replace(/\p{S}/gu, "").replace(
      LOOK_ALIKE,
      (letter) => LATIN[LOOK_ALIKES.indexOf(letter)] ?? letter,
    ),
  )
    .toLowerCase().replace(/^the /, "").replaceAll("&", "and").replace(/[^a-z\d]/g, "");
}

/** Cyrillic and Greek letters that are drawn like these Latin ones. */
const LOOK_ALIKES = "аеорсухіјѕкмтнвοαειρτυνκ";
const LATIN = "aeopcyxijskmthboaeiptuvk";
const LOOK_ALIKE = new RegExp(`[${LOOK_ALIKES}]`, "g");
