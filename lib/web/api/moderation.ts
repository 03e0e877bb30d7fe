/** The subject of a report or of a moderation event. */
import { isValidAtUri, isValidDid } from "@atproto/syntax";
import { z } from "zod";

export const ModerationSubject = z.union([
  z.object({
    $type: z.literal("com.atproto.admin.defs#repoRef"),
    did: z.string().refine((did): boolean => isValidDid(did)),
  }),
  z.object({
    $type: z.literal("com.atproto.repo.strongRef"),
    uri: z.string().refine((uri): boolean => isValidAtUri(uri)),
    cid: z.string().max(256),
  }),
], "Expected a repoRef with a DID, or a strongRef with an AT-URI and a CID");

export function uriOf(subject: z.infer<typeof ModerationSubject>): string {
  return "did" in subject ? subject.did : subject.uri;
}
