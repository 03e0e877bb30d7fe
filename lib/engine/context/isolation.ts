/** One item is the unit of failure. Only the storage's own errors fail a whole batch. */
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import { unusable, type UnusableEvent } from "@/lib/protocol/events/events.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { storeRejected } from "@/lib/store/facts/rejected.ts";
import type { EngineContext } from "./context.ts";

/** An item threw while its batch was being tried in one piece. */
export class BatchMustSplit extends Error {}

/** Runs one item's work, and undoes that alone if it throws. */
export function alone<Result>(
  context: EngineContext,
  work: () => Result,
  onFailure: (reason: string) => Result,
): Result {
  try {
    return context.isInOnePiece ? work() : context.db.transaction(work);
  } catch (error) {
    if (context.db.isStorageError(error)) throw error;
    if (context.isInOnePiece) throw new BatchMustSplit();
    context.pluginWriter?.forgetUncommitted();
    return onFailure(describeError(error));
  }
}

/** Keeps what failed, with its reason, where the operator sees and counts it. */
export function setAside({ db, clock }: EngineContext, item: Omit<UnusableEvent, "kind">): void {
  const isPurged = item.did !== null && readAccount(db, item.did).status === "deleted";
  storeRejected(db, { kind: "unusable", ...item, ...isPurged && { payload: "" } }, clock.wall());
}

/** For a fault of ours, as against input that cannot be read. */
export function setAsideFault(
  context: EngineContext,
  what: string,
  item: { did: string | null; payload: string },
  reason: string,
): void {
  logger("engine").error(`${what} failed, and was set aside`, { did: item.did, detail: reason });
  setAside(context, unusableItem(item, `${what} failed: ${reason}`));
}

function unusableItem(
  { did, payload }: { did: string | null; payload: string },
  reason: string,
): UnusableEvent {
  return { ...unusable(payload, reason), did };
}
