/**
 * Account events have no revision, and come late, repeated and out of order. So one that hides an account acts at
 * once, and only the account's PDS can show it again.
 */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import type { AccountEvent } from "@/lib/protocol/events/events.ts";
import { subjectsOfAccount } from "@/lib/store/decisions/subjects.ts";
import { withheldOfAccount } from "@/lib/store/decisions/withheld.ts";
import { isKnownAccount, readAccount, repeatPdsLookup, storeStatus } from "@/lib/store/facts/accounts.ts";
import { textsFromAccount } from "@/lib/store/facts/checks.ts";
import { doubtAccount, isSyncDue } from "@/lib/store/facts/sync_schedule.ts";
import { refreshCitedTexts } from "./cited_texts.ts";
import { markDeletedAccount } from "./marking.ts";
import { purgeAccount, refreshAccountVisibility } from "./privacy.ts";

export function applyAccount(context: EngineContext, event: AccountEvent): EventOutcome {
  const { db, clock } = context;
  const { did, status } = event;
  if (!concernsUs(context, event)) return "ignored";
  const before = readAccount(db, did);
  // An identity event that says nothing new may still announce a move to another PDS.
  const mayHaveMoved = status === undefined || (event.handle ?? null) !== before.handle;
  if (mayHaveMoved) repeatPdsLookup(db, did, clock.wall());
  if (event.isResync && isKnownAccount(db, did)) doubtAccount(db, did);
  if (status === undefined) return "stored";

  if (status !== "active" && before.status !== "deleted") setStatus(context, did, status);
  // Even an event that says nothing new is newer than the answer to a check that is under way.
  const isBeingChecked = isSyncDue(db, did, clock.wall());
  if (status !== "active" || before.status !== "active" || isBeingChecked) doubtAccount(db, did);
  return status !== before.status || mayHaveMoved ? "stored" : "repeated";
}

/** The author of a post, or of a text that was fetched, has no account row, but its words must be hidden or withdrawn. */
export function concernsUs(
  { db, pluginWriter }: EngineContext,
  { did, status = "active", onlyIfKnown }: AccountEvent,
): boolean {
  if (!onlyIfKnown || isKnownAccount(db, did)) return true;
  return status !== "active" &&
    (pluginWriter?.knowsAccount(did) ||
      subjectsOfAccount(db, did).length + withheldOfAccount(db, did).length +
            textsFromAccount(db, did).length > 0);
}

/** For a status that no event brought, which the plugin has therefore not heard. */
export function confirmStatus(context: EngineContext, did: string, status: string): void {
  if (status === readAccount(context.db, did).status) return;
  setStatus(context, did, status);
  context.pluginWriter?.applyAccount({ kind: "account", did, status, observedAt: context.clock.wall() });
}

function setStatus(context: EngineContext, did: string, status: string): void {
  const wasActive = readAccount(context.db, did).status === "active";
  storeStatus(context.db, did, status);
  refreshAccountVisibility(context, did, status);
  if (status !== "deleted") {
    if (wasActive !== (status === "active")) refreshCitedTexts(context, did);
    return;
  }
  markDeletedAccount(context, did);
  purgeAccount(context, did);
}
