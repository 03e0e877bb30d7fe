import { UserError } from "@/lib/base/errors.ts";
import { retiredSeq, retireLabels } from "@/lib/store/labels/log.ts";
import { recordNote } from "@/lib/store/ledger/ledger.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readMeta, writeMeta } from "@/lib/store/sqlite/meta.ts";

export interface Owner {
  DID: string;
  isLocalIdentity: boolean;
}

export function ownerOf(db: Database): Owner | undefined {
  const DID = readMeta(db, "did");
  return DID === undefined ? undefined : { DID, isLocalIdentity: readMeta(db, "did_is_local") === "true" };
}

/** Only a local identity may be replaced by another. */
export function checkOwner(db: Database, { DID, isLocalIdentity }: Owner): void {
  const owner = ownerOf(db);
  if (!owner || owner.DID === DID || owner.isLocalIdentity) return;
  throw new UserError(
    `${db.path} holds the labels of ${owner.DID}, but DID is ${isLocalIdentity ? "not set" : DID}. ` +
      "Correct DID, or give this identity its own DB_PATH",
  );
}

/** Binds the database to the identity. Returns the local one that it replaced, whose labels are retired. */
export function claimDatabase(db: Database, identity: Owner, now: number): string | undefined {
  checkOwner(db, identity);
  const before = ownerOf(db)?.DID ?? identity.DID;
  writeMeta(db, "did", identity.DID);
  writeMeta(db, "did_is_local", String(identity.isLocalIdentity));
  if (before === identity.DID) return undefined;
  retireLabels(db);
  recordNote(db, { kind: "retire", did: before, seq: retiredSeq(db) }, { src: identity.DID, now });
  return before;
}
