import { readReference } from "@/lib/protocol/events/reference.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { didOfHandle } from "./handles.ts";

/**
 * The DID or record URI that a person means by a DID, handle, `at://` URI or profile link; `undefined` for any other
 * text, and for a handle that no known account has verified. It does not ask whether the account may be shown.
 */
export function resolveReference(db: Database, text: string): string | undefined {
  const reference = readReference(text);
  if (!reference) return undefined;
  const { account, path } = reference;
  const did = account.startsWith("did:") ? account : didOfHandle(db, account);
  return did && path ? `at://${did}/${path}` : did;
}
