import { fold } from "@/lib/base/text/clean.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";

/** Folding can make eighteen characters of one. */
const LONGEST_NAME = 400;

/** People type an apostrophe in several ways, or leave it out. */
export function withoutApostrophes(text: string): string {
  return text.replace(/['‘’ʻʼ]/g, "");
}

/**
 * What a subject is found by. Its words are folded, and so hold no capitals. Its identifiers are in capitals, so
 * that a short word cannot match the random letters of a DID.
 */
export function searchTextOf(subject: { subject: string; name: string; website?: string | null }): string {
  const { did, rkey } = splitUri(subject.subject);
  const identifiers = `${did.replace("did:plc:", "")} ${rkey}`.trim().slice(0, LONGEST_NAME).toUpperCase();
  const name = withoutApostrophes(fold(subject.name)).slice(0, LONGEST_NAME).toWellFormed().replaceAll(
    "\0",
    " ",
  );
  return [name, withoutApostrophes(fold(subject.website ?? "")), identifiers].join("\n");
}
