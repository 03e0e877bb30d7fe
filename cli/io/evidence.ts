/** What `verify`, `audit` and `follow` read, and how they tell of it. */
import { describeError, UserError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import type { PublicHead } from "@/lib/protocol/labels/public_ledger.ts";
import { download } from "@/lib/protocol/lookups/download.ts";
import { didResolverFor } from "@/lib/protocol/lookups/identity.ts";
import { parseHead, type PlacedNote } from "@/lib/protocol/lookups/ledger_client.ts";
import { inputName, readInput } from "./input.ts";

export function isAddress(source: string): boolean {
  return /^https?:\/\//i.test(source) && URL.canParse(source);
}

export async function readFileOrAddress(source: string): Promise<string> {
  if (isAddress(source)) return await download(source);
  const { lines, undecodable: [damaged] } = await readInput(source);
  if (damaged) {
    throw new UserError(`${inputName(source)} line ${damaged} is not valid UTF-8. Save it again as UTF-8`);
  }
  return lines.join("\n");
}

export async function readSavedHead(source: string | undefined): Promise<PublicHead | undefined> {
  return source === undefined
    ? undefined
    : await parseHead(await readFileOrAddress(source), inputName(source));
}

export async function publishedKey(settings: Settings, did: string): Promise<string> {
  const key = await didResolverFor(settings)(did).then(labelKeyOf, (error) => {
    throw new UserError(`Cannot read the DID document of ${did}: ${describeError(error)}`);
  });
  if (!key) throw new UserError(`The DID document of ${did} has no label key`);
  return key;
}

export function describeNote(note: PlacedNote): string {
  return `Entry ${note.id}, ${note.at}: ${meaningOf(note)}`;
}

function meaningOf(note: PlacedNote): string {
  switch (note.kind) {
    case "key":
      return `the key changed from ${note.from} to ${note.to}`;
    case "restore":
      return `a backup was restored${
        note.replaced ? `, in place of a ledger of ${note.replaced.id} entries` : ""
      }`;
    case "retire":
      return `the labels of the local identity ${note.did} were retired`;
    case "vouch":
      return "the labeler vouched for what its database already held";
    default:
      return "a note that this release does not know";
  }
}
