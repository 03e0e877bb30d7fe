/** An event is a hint. It changes facts, or has them asked for, and decides nothing. */
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { alone, setAside, setAsideFault } from "@/lib/engine/context/isolation.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import type { SourceEvent, UnusableEvent } from "@/lib/protocol/events/events.ts";
import { isKnownAccount } from "@/lib/store/facts/accounts.ts";
import { doubtAccount } from "@/lib/store/facts/sync_schedule.ts";
import { applyAccount } from "./apply_account.ts";
import { applyRecord, readerOf, trackAccount } from "./apply_record.ts";
import { askForScrub } from "./scrubber.ts";

/** An event that throws is set aside, and the rest are applied. */
export function applyEvents(context: EngineContext, events: readonly SourceEvent[]): EventOutcome[] {
  return events.map((event) =>
    alone(context, () => applyEvent(context, event), (reason) => {
      setAsideFault(context, "An event", {
        did: event.did,
        payload: JSON.stringify({ ...event, whole: undefined }),
      }, reason);
      return "rejected";
    })
  );
}

function applyEvent(context: EngineContext, event: SourceEvent): EventOutcome {
  const { pluginWriter } = context;
  switch (event.kind) {
    case "record":
      return pluginWriter?.applyRecord(event) ?? applyRecord(context, event);
    case "account": {
      const outcome = applyAccount(context, event);
      const isNews = !event.isResync && pluginWriter?.applyAccount(event);
      if (isNews && event.status === "deleted") askForScrub(context);
      return isNews ? "stored" : outcome;
    }
    case "unusable":
      setAside(context, event);
      askForWhatWasLost(context, event);
      return "rejected";
  }
}

/** Something changed that we could not read, so the account's PDS is asked. */
function askForWhatWasLost(context: EngineContext, { did, collection }: UnusableEvent): void {
  if (did === null) return;
  const reader = readerOf(context, collection);
  if (reader && context.labelers.includes(reader)) trackAccount(context, did);
  if ((reader || collection === undefined) && isKnownAccount(context.db, did)) doubtAccount(context.db, did);
}
