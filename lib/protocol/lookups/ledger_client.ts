/** Checks a labeler's public ledger from outside, believing nothing that it can recompute. */
import { Buffer } from "node:buffer";
import { z } from "zod";
import { UserError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import {
  linkOf,
  type PublicEntry,
  type PublicHead,
  type PublicNote,
  signedHeadBytes,
  signedReceiptBytes,
} from "@/lib/protocol/labels/public_ledger.ts";
import { createVerifier } from "@/lib/protocol/labels/signer.ts";
import { download } from "./download.ts";

const HASH = z.string().regex(/^[0-9a-f]{64}$/);
const HEAD = z.object({
  did: z.string(),
  id: z.int().nonnegative(),
  hash: HASH.nullable(),
  signature: z.string().nullable(),
  signingKey: z.string(),
  link: HASH.nullish(),
  linkSignature: z.string().nullish(),
  servedAt: z.string().optional(),
});
const PAGE = z.object({
  entries: z.array(z.object({
    id: z.int(),
    hash: HASH,
    note: z.looseObject({ kind: z.string(), at: z.string() }).nullable(),
    link: HASH,
  })),
});

export type PlacedNote = PublicNote & { id: number };

export interface Followed {
  /** Why the ledger is not the one that the saved head belongs to. */
  fork: string | null;
  /** Restores, key changes and the like, since the head was saved. */
  notes: PlacedNote[];
}

/** The list does not lead to the signed head, so it shows nothing either way. */
export class BrokenList extends UserError {}

/** A damaged head must not be mistaken for a fork, so its own signatures are checked here. */
export async function parseHead(text: string, source: string): Promise<PublicHead> {
  const { data: head, error } = HEAD.safeParse(parseOr(text, null));
  if (!head) {
    const [field] = error.issues[0]?.path ?? [];
    const cause = field ? `its ${String(field)} is missing or malformed` : "it is not a JSON object";
    throw new UserError(
      `${source} is not a ledger head: ${cause}. Give the JSON that /api/ledger/head answers with`,
    );
  }
  const { did, id, hash, link, signingKey } = head;
  const bytesOf = (signature?: string | null): Uint8Array => Buffer.from(signature ?? "", "base64");
  const isSigned = id === 0
    ? !hash && !link
    : await createVerifier(signingKey).then(async (verify) =>
      !!hash && await verify(signedReceiptBytes(id, hash), bytesOf(head.signature)) &&
      (!link || await verify(signedHeadBytes(did, { id, hash, link }), bytesOf(head.linkSignature)))
    ).catch(() => false);
  if (!isSigned) throw new UserError(`The head in ${source} is damaged: its signature is not valid`);
  return head;
}

export function isSameEntry(saved: PublicHead, entry: Omit<PublicEntry, "note"> | undefined): boolean {
  return saved.id === 0 || (entry?.hash === saved.hash && entry.link === (saved.link ?? entry.link));
}

/** A restore from before the head was saved explains nothing. */
export function describeFork(
  saved: PublicHead,
  { did, id: lastId }: Pick<PublicHead, "did" | "id">,
  notes: PlacedNote[],
): string {
  const found = lastId < saved.id
    ? `The ledger ends at entry ${lastId}, before the saved head, entry ${saved.id}`
    : `The ledger up to entry ${saved.id} is not the one that the saved head ends`;
  // A restore may first vouch for the backup and change its key, all at one moment.
  const backupEnd = ({ at, id }: PlacedNote): number => (notes.find((note) => note.at === at)?.id ?? id) - 1;
  const restore = notes.find((note) =>
    note.kind === "restore" && backupEnd(note) < saved.id && isSince(saved, note)
  );
  if (restore) {
    return `${found}. It says that a backup ending at entry ${
      backupEnd(restore)
    } was restored at ${restore.at}`;
  }
  return saved.did === did
    ? `${found}, and no restore accounts for that`
    : `${found}. The saved head is that of ${saved.did}, and this labeler is ${did}`;
}

function isSince(saved: PublicHead, { at }: PlacedNote): boolean {
  return !(Date.parse(at) < Date.parse(saved.servedAt ?? ""));
}

export class LedgerClient {
  constructor(readonly origin: string, readonly stop?: AbortSignal) {}

  async head(): Promise<PublicHead> {
    const url = `${this.origin}/api/ledger/head`;
    return await parseHead(await download(url, this.stop), url);
  }

  /** Without a saved head, checks the list from its first entry. */
  async follow(saved: PublicHead | undefined, head: PublicHead): Promise<Followed> {
    const { isExtension, notes } = await this.#compare(saved, head);
    if (!saved) return { fork: null, notes };
    const since = notes.filter((note) => note.id > saved.id || (!isExtension && isSince(saved, note)));
    if (!isExtension) return { fork: describeFork(saved, head, notes), notes: since };
    // 0.1.0 made no note of a new key or identity, so the entry that vouches for its ledger stands for those.
    if (saved.link === undefined && since.some(({ kind }) => kind === "vouch")) {
      return { fork: null, notes: since };
    }
    const hasNewKey = saved.signingKey !== head.signingKey &&
      !since.some((note) => note.kind === "key" && note.to === head.signingKey);
    const hasNewDid = saved.did !== head.did &&
      !since.some((note) => note.kind === "retire" && note.did === saved.did);
    const changed = hasNewDid
      ? `DID, ${head.did}`
      : hasNewKey && saved.id > 0
      ? `key, ${head.signingKey}`
      : null;
    return { fork: changed && `The head has another ${changed}, and no entry announces that`, notes: since };
  }

  /** Whether the signed head covers both the saved one and an entry with this hash. */
  async holds(
    saved: PublicHead,
    head: PublicHead,
    { id, hash }: { id: number; hash: string },
  ): Promise<boolean> {
    let [hasEntry, hasSaved] = [false, saved.id === 0];
    const after = Math.max(0, Math.min(id, saved.id, head.id) - 1);
    const [start] = after > 0 ? await this.#page(after - 1) : [];
    await this.#notesUpTo(head, { id: after, link: start?.link ?? null }, (entry) => {
      if (entry.id === id) hasEntry = entry.hash === hash;
      if (entry.id === saved.id) hasSaved = isSameEntry(saved, entry);
    });
    return hasEntry && hasSaved;
  }

  async #compare(
    saved: PublicHead | undefined,
    head: PublicHead,
  ): Promise<{ isExtension: boolean; notes: PlacedNote[] }> {
    if (head.id > 0 && !head.link) {
      throw new BrokenList(`${this.origin} runs an older Assay, with no public list`);
    }
    if (saved?.link && (saved.id < head.id || (saved.id === head.id && saved.hash === head.hash))) {
      try {
        return { isExtension: true, notes: await this.#notesUpTo(head, { id: saved.id, link: saved.link }) };
      } catch (error) {
        if (!(error instanceof BrokenList)) throw error;
      }
    }
    // Only the whole list can tell a fork from a list that is merely wrong, and say what caused it.
    let atSaved: PublicEntry | undefined;
    const notes = await this.#notesUpTo(head, { id: 0, link: null }, (entry) => {
      if (entry.id === saved?.id) atSaved = entry;
    });
    return { isExtension: !saved || isSameEntry(saved, atSaved), notes };
  }

  async #notesUpTo(
    head: PublicHead,
    start: Start,
    visit?: (entry: PublicEntry) => void,
  ): Promise<PlacedNote[]> {
    const notes: PlacedNote[] = [];
    let { link } = start;
    for await (const entry of this.#walk(start, head.id)) {
      if (entry.note) notes.push({ ...entry.note, id: entry.id });
      if (entry.id === head.id && entry.hash !== head.hash) break;
      visit?.(entry);
      link = entry.link;
    }
    if (link !== (head.link ?? null)) {
      throw new BrokenList("The list of entries does not lead to the signed head");
    }
    return notes;
  }

  async *#walk({ id, link }: Start, lastId: number): AsyncGenerator<PublicEntry> {
    while (id < lastId) {
      const entries = (await this.#page(id)).slice(0, lastId - id);
      if (entries.length === 0) {
        throw new BrokenList(`The list of entries ends at ${id}, before entry ${lastId}`);
      }
      for (const entry of entries) {
        link = linkOf(link, entry);
        if (entry.id !== ++id || entry.link !== link) {
          throw new BrokenList(`Entry ${id} in the list does not follow from the one before it`);
        }
        yield entry;
      }
    }
  }

  async #page(after: number): Promise<PublicEntry[]> {
    const url = `${this.origin}/api/ledger/entries?after=${after}`;
    const { data } = PAGE.safeParse(parseOr(await download(url, this.stop), {}));
    if (!data) throw new BrokenList(`${url} is not a list of entries`);
    return data.entries as PublicEntry[];
  }
}

interface Start {
  id: number;
  link: string | null;
}
