import { domainToUnicode } from "node:url";
import anyAscii from "any-ascii";
import { parse as parseDomain } from "tldts";
import { abbreviates } from "@/lib/base/text/abbreviation.ts";

const MAX_NAME_LENGTH = 200;
const MIN_LENGTH = 3;
const SPELLED_OUT: Record<string, string> = { ä: "ae", ö: "oe", ü: "ue", å: "aa", ø: "oe" };

/** Whether a label of the host, left of its public suffix, spells or abbreviates the name. */
export function nameMatchesHost(name: string, host: string): boolean {
  const { domainWithoutSuffix, subdomain } = parseDomain(host, { allowPrivateDomains: true });
  if (!domainWithoutSuffix) return false;
  const labels = [domainWithoutSuffix, ...(subdomain ?? "").split(".").slice(-2)]
    .filter((label) => label !== "" && !/^www\d*$/.test(label))
    .map((label) => asciiWords(domainToUnicode(label) || label));
  const start = name.slice(0, MAX_NAME_LENGTH).normalize("NFC");
  const spellings = new Set([start, start.replace(/[äöüåø]/gi, (c) => SPELLED_OUT[c.toLowerCase()] ?? c)]);
  return [...spellings].map(asciiWords).some((words) =>
    words.join("") === asciiWords(host.replace(/^www\./, "")).join("") ||
    labels.some((parts) => spells(parts.join(""), words) || abbreviatedIn(parts, words))
  );
}

function spells(label: string, words: string[]): boolean {
  const name = words.join("");
  if (Math.min(label.length, name.length) < MIN_LENGTH) {
    const initials = words.filter((word) => word.length > 3).map((word) => word[0]).join("");
    return label.length > 1 && (label === name || label === initials);
  }
  const fromSomeWord = words.some((_, index) => {
    const rest = words.slice(index);
    return rest.join("").startsWith(label) && label.length >= Math.min(rest[0]?.length ?? 0, 5);
  });
  return fromSomeWord || (name.length > MIN_LENGTH ? label.includes(name) : label.startsWith(name)) ||
    abbreviates(label, words, label.length > MIN_LENGTH ? 2 : 1);
}

/** A hyphenated label such as "uni-bonn" or "wwf-india" matches by any part that is long enough. */
function abbreviatedIn(parts: string[], words: string[]): boolean {
  return parts.length > 1 && parts.some((part) => part.length > MIN_LENGTH && spells(part, words));
}

/** Transliteration capitalizes each Han or Hangul syllable, which makes it a word of its own here. */
function asciiWords(text: string): string[] {
  return anyAscii(text).replace(/['`]/g, "").replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase()
    .match(/[a-z\d]+/g) ?? [];
}
