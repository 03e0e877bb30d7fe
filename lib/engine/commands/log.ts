import type { EngineContext } from "@/lib/engine/context/context.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { type Action, type ActionName, storeAction } from "@/lib/store/decisions/actions.ts";
import { storeDeskHandle } from "@/lib/store/decisions/desk_handles.ts";
import { purgeDeskWords } from "@/lib/store/decisions/desk_privacy.ts";
import { isKnownAccount, readAccount, storeStatus } from "@/lib/store/facts/accounts.ts";
import type { CommandOf } from "./command.ts";

export function actorOf({ by }: { by?: string }): string {
  return by ?? "operator";
}

/** Call it once the command's own rows are written. */
export function logAction(
  context: EngineContext,
  command: CommandOf<ActionName>,
  { subjects, detail = "", words = "", count = subjects.length }: Pick<Action, "subjects"> & Partial<Action>,
): void {
  const entry = { actor: actorOf(command), action: command.type, subjects, detail, words, count };
  storeAction(context.db, { ...entry, takenAt: context.clock.wall() });
  if (command.by && command.byHandle) keepHandle(context, command.by, command.byHandle);
  if (words) tieWordsTo(context, subjects);
}

export function keepHandle(context: EngineContext, did: string, handle: string): void {
  storeDeskHandle(context.db, did, handle);
  tieWordsTo(context, [did]);
}

/** Words on or from these subjects' accounts are erased when one is deleted, and at once if it has been. */
export function tieWordsTo(context: EngineContext, subjects: string[]): void {
  const { db } = context;
  for (const did of new Set(subjects.map((subject) => splitUri(subject).did))) {
    // The deletion of an account that has no row would go unheard.
    if (!isKnownAccount(db, did)) storeStatus(db, did, "active");
    else if (readAccount(db, did).status === "deleted") {
      purgeDeskWords(db, did);
      context.hasPurged = true;
    }
  }
}
