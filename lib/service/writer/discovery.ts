/** Finds the accounts that have a collection, a page at a time, and remembers how far it got. */
import { backoff, HOUR, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import type { RelayPage } from "@/lib/protocol/lookups/relay.ts";
import { addRepos } from "@/lib/protocol/sources/tap.ts";
import { collectionsToDiscover, pacingWarning } from "@/lib/service/threads/backfill.ts";
import {
  clearReturned,
  isKnownAccount,
  requestFirstPdsLookup,
  returnedAccounts,
} from "@/lib/store/facts/accounts.ts";
import { type Progress, readProgress, storeProgress } from "@/lib/store/facts/discovery.ts";
import { scheduleBackfill } from "@/lib/store/facts/sync_schedule.ts";

const log = logger("backfill");

/** Tap learns of a new account in these collections in no other way, so the list is read often. */
const REPEAT_FOR_TAP = 10 * MINUTE;
const REPEAT_OTHERWISE = 24 * HOUR;
/** In between, the relay is asked only to see that it answers. */
const PROBE_EVERY = HOUR;

export async function discoverForever(
  engine: Engine,
  listPage: (collection: string, cursor: string | undefined) => Promise<RelayPage>,
  signal: AbortSignal,
): Promise<void> {
  const { db, config, clock } = engine.context;
  const signalCollection = config.TAP_SIGNAL_COLLECTION ?? CATALOG.all[0]?.mainCollection;
  const repeatAfter = (name: string): number =>
    config.TAP_URL && name !== signalCollection ? REPEAT_FOR_TAP : REPEAT_OTHERWISE;
  let failures = 0;
  let answeredAt = -Infinity;
  let hasWarnedOfPace = false;
  while (!signal.aborted) {
    const collections = collectionsToDiscover(config);
    const due = collections.find((name) => {
      const { finishedAt = 0, problem } = readProgress(db, name);
      return problem || clock.wall() - finishedAt > repeatAfter(name);
    });
    const collection = due ?? (clock.steady() - answeredAt > PROBE_EVERY ? collections[0] : undefined);
    if (!collection) {
      await pause(SECOND, signal);
      continue;
    }
    const progress = readProgress(db, collection);
    const page = await listPage(collection, progress.cursor);
    if (signal.aborted) return;
    try {
      if ("error" in page) throw new Error(page.error);
      if (due) await adoptPage(engine, collection, progress, page);
      failures = 0;
      answeredAt = clock.steady();
      const warning: string | undefined = hasWarnedOfPace ? undefined : pacingWarning(db, config);
      if (warning) log.warn(`${warning}. Set LABELER_PACING=true to keep within them`);
      hasWarnedOfPace ||= !!warning;
    } catch (error) {
      const problem = "error" in page
        ? "The relay at RELAY_URL is not listing accounts. Retrying"
        : "Found accounts could not be added. Retrying";
      if (++failures === 1) log.warn(problem, { detail: describeError(error) });
      // A cursor that keeps failing may have expired.
      const cursor = failures % 10 === 0 ? undefined : progress.cursor;
      if (signal.aborted) return;
      await engine.write(() => storeProgress(db, collection, { ...progress, cursor, problem }))
        .catch(() => {});
      const retryAt = "error" in page ? page.retryAt : undefined;
      await pause(retryAt ? retryAt - Date.now() : backoff(failures, SECOND, 5 * MINUTE), signal);
    }
  }
}

/** Tap stops following a deleted account, and ignores its return until it is added again. */
export async function tellTapOfReturnsForever(engine: Engine, signal: AbortSignal): Promise<void> {
  const { db, config: { TAP_URL: url, TAP_ADMIN_PASSWORD: password } } = engine.context;
  for (; url && !signal.aborted; await pause(SECOND, signal)) {
    const dids = returnedAccounts(db, 1000);
    if (dids.length === 0) continue;
    // The source's own health tells of a Tap that is down.
    await addRepos({ url, password }, dids)
      .then(() =>
        signal.aborted ? undefined : engine.write(() => dids.forEach((did) => clearReturned(db, did)))
      ).catch(() => {});
  }
}

async function adoptPage(
  engine: Engine,
  collection: string,
  before: Progress,
  page: { dids: string[]; cursor?: string },
): Promise<void> {
  const { db, config, clock } = engine.context;
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = config;
  const found = (before.cursor ? before.found : 0) + page.dids.length;
  const unseen = (before.cursor ? before.unseen ?? 0 : 0) +
    page.dids.filter((did) => !isKnownAccount(db, did)).length;
  const isLast = !page.cursor || page.cursor === before.cursor;
  await engine.write(() => {
    for (const did of page.dids) {
      scheduleBackfill(db, did);
      requestFirstPdsLookup(db, did);
    }
  });
  if (url && page.dids.length > 0) await addRepos({ url, password }, page.dids);
  await engine.write(() => {
    const progress: Progress = {
      found,
      unseen,
      ...isLast ? { finishedAt: clock.wall() } : { cursor: page.cursor },
    };
    storeProgress(db, collection, progress);
  });
  if (!before.finishedAt) log.info(isLast ? "Found all accounts" : "Finding accounts", { collection, found });
}
