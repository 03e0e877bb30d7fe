/** Ties each kind of look-up to the table that schedules it and the step that stores it. */
import { setImmediate } from "node:timers/promises";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import type { PluginWriter } from "@/lib/engine/context/plugin.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { applyListing, type Baseline, listingSteps, takeBaseline } from "@/lib/engine/facts/apply_listing.ts";
import {
  applyCheckResult,
  applyClassifierResult,
  applyHandleResult,
  applyLookups,
  applyUrlResult,
  type CheckOutcome,
} from "@/lib/engine/facts/apply_lookups.ts";
import { checkAuthorStatus } from "@/lib/engine/facts/cited_texts.ts";
import { gatherFacts } from "@/lib/engine/facts/gather.ts";
import type { ClassifierRequest, ClassifierResult } from "@/lib/protocol/lookups/classifier.ts";
import type { HandleResult } from "@/lib/protocol/lookups/handle.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { RepoResult } from "@/lib/protocol/lookups/repo.ts";
import type { UrlResult } from "@/lib/protocol/lookups/url_check.ts";
import type { JobClient } from "@/lib/service/threads/job_client.ts";
import { duePdsLookups } from "@/lib/store/facts/accounts.ts";
import { type Check, dueChecks, laneOf, provingMethod } from "@/lib/store/facts/checks.ts";
import { dueClassifications, waitingSubjects } from "@/lib/store/facts/classifications.ts";
import { dueHandles, type HandleClaim } from "@/lib/store/facts/handles.ts";
import { dueSyncs } from "@/lib/store/facts/sync_schedule.ts";
import { dueUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { type DueLookup, type LookupOptions, LookupQueue } from "./lookup_queue.ts";

const log = logger("enrich");

const QUIET_AFTER_WARNING = 60_000;
/** A listing of up to this many records is applied in one go, and a longer one in slices of this time. */
const SMALL_LISTING = 20;
const SLICE_MS = 20;

export function createLookupQueues(
  engine: Engine,
  jobs: JobClient,
  signal: AbortSignal,
  onClassifierPause: (reason: string | null) => void,
): { dispatch(): void }[] {
  const { config, pluginWriter } = engine.context;
  return [
    new LookupQueue(pdsLookups(engine, jobs), signal),
    new LookupQueue(listings(engine, jobs, signal), signal),
    new LookupQueue(handleChecks(engine, jobs), signal),
    new LookupQueue(checks(engine, jobs), signal),
    ...config.URL_ENRICHMENT_ENABLED ? [new LookupQueue(urlChecks(engine, jobs), signal)] : [],
    ...pluginWriter ? [new LookupQueue(pluginIdentities(engine, jobs, pluginWriter), signal)] : [],
    ...config.HF_TOKEN ? [new LookupQueue(classifications(engine, jobs, onClassifierPause), signal)] : [],
  ];
}

/** The directory answers quickly. `did:web` hosts are strangers', and get only a few of the places. */
function pdsLookups(engine: Engine, jobs: JobClient): LookupOptions<DueLookup, PdsResult> {
  const { db, clock } = engine.context;
  const warn = failureWarner("A PDS look-up");
  return {
    capacity: 2048,
    laneWidth: (method) => method === "did:plc:" ? Infinity : 32,
    due: (limit, fullLanes) =>
      duePdsLookups(db, clock.wall(), limit, fullLanes).map((key) => ({ key, lane: key.slice(0, 8) })),
    run: ({ key: did }) => jobs.run("pds", { did }).then(warn),
    store: (results) => engine.storePdsResults(results),
  };
}

/** A queue of its own, so that the whole network's accounts cannot delay a first label. */
function pluginIdentities(
  engine: Engine,
  jobs: JobClient,
  { identities }: PluginWriter,
): LookupOptions<DueLookup, PdsResult> {
  return {
    capacity: 8,
    due: (limit) => identities.due(limit).map((key) => ({ key })),
    run: ({ key: did }) => jobs.run("pds", { did }),
    store: storing(engine, (_, result) => identities.store(result), ({ did }, error) => ({ did, error })),
  };
}

/** No label waits for these. */
function handleChecks(
  engine: Engine,
  jobs: JobClient,
): LookupOptions<DueLookup & HandleClaim, HandleResult & { did: string }> {
  const { db, clock } = engine.context;
  return {
    capacity: 64,
    laneWidth: () => 8,
    due: (limit, fullLanes) =>
      dueHandles(db, clock.wall(), limit, fullLanes).map((claim) => ({
        ...claim,
        key: claim.did,
        lane: claim.handle.replace(/^[^.]*\./, ""),
      })),
    run: async ({ did, handle }) => ({ did, ...await jobs.run("handle", { handle }) }),
    store: storing(
      engine,
      applyHandleResult,
      ({ did, handle }, error) => ({ did, handle, error }),
    ),
  };
}

interface Listing {
  did: string;
  /** Absent once it has been applied. */
  answer?: [Baseline, RepoResult];
}

function listings(engine: Engine, jobs: JobClient, signal: AbortSignal): LookupOptions<DueLookup, Listing> {
  const { db, clock, followed } = engine.context;
  const collections = followed.flatMap((labeler) => labeler.collections);
  const warn = failureWarner("A listing of an account's records");
  return {
    capacity: 256,
    laneWidth: () => 16,
    due: (limit, fullLanes) =>
      dueSyncs(db, clock.wall(), limit, fullLanes).map(({ did, lane }) => ({ key: did, lane })),
    async run({ key: did }): Promise<Listing> {
      const baseline = takeBaseline(db, did);
      const result = warn(await jobs.run("repo", { did, collections }));
      const { records = [] } = result;
      const isSmall = records.length + baseline.revisions.size <= SMALL_LISTING &&
        records.every(({ whole }) => !whole);
      if (isSmall) return { did, answer: [baseline, result] };
      return await applyInSlices(engine, listingSteps(engine.context, baseline, result), signal)
        .then(() => ({ did }), (error) => ({ did, answer: [baseline, { error: describeError(error) }] }));
    },
    store: storing(
      engine,
      (context, { answer }) => answer && applyListing(context, ...answer),
      ({ did, answer }, error) => ({ did, answer: answer && [answer[0], { error }] }),
    ),
  };
}

/** Lets others write between the parts of a long piece of work. */
async function applyInSlices(engine: Engine, steps: Iterator<void>, signal: AbortSignal): Promise<void> {
  for (let isDone = false; !isDone && !signal.aborted; await setImmediate()) {
    await engine.write(() => {
      const deadline = performance.now() + SLICE_MS;
      while (!isDone && performance.now() < deadline) isDone = steps.next().done ?? false;
    });
  }
}

function urlChecks(engine: Engine, jobs: JobClient): LookupOptions<DueLookup, UrlResult> {
  const { db, clock } = engine.context;
  return {
    capacity: 128,
    laneWidth: () => 2,
    due: (limit, busyHosts) =>
      dueUrlChecks(db, clock.wall(), limit, busyHosts).map((key) => ({ key, lane: new URL(key).host })),
    run: ({ key: url }) => jobs.run("url", { url }),
    store: storing<UrlResult>(
      engine,
      applyUrlResult,
      ({ url }) => ({ url, outcome: "temporary", detail: "The check failed" }),
    ),
  };
}

function checks(engine: Engine, jobs: JobClient): LookupOptions<DueLookup & Check, CheckOutcome> {
  const { db, clock } = engine.context;
  return {
    capacity: 64,
    laneWidth: () => 2,
    due: (limit, fullLanes) =>
      dueChecks(db, clock.wall(), limit, fullLanes)
        .map((check) => ({
          ...check,
          lane: laneOf(check),
          key: `${check.kind === "site" ? check.subject : check.kind} ${check.target}`,
        })),
    async run({ subject, kind, target }): Promise<CheckOutcome> {
      const asking = kind === "site"
        ? jobs.run("site", { url: target, did: subject, held: provingMethod(db, subject, target) })
        : jobs.run("record", { uri: target });
      return { subject, kind, target, ...await asking };
    },
    store: storing<CheckOutcome>(
      engine,
      (context, result) => {
        applyCheckResult(context, result);
        checkAuthorStatus(context, result);
      },
      ({ subject, kind, target }, error) => ({ subject, kind, target, error }),
    ),
  };
}

function classifications(
  engine: Engine,
  jobs: JobClient,
  onPause: (reason: string | null) => void,
): LookupOptions<DueLookup, ClassifierResult> {
  const { db, clock, catalog } = engine.context;
  const warn = failureWarner("A call to the classifier");
  /** The text is not stored twice. It is read from any subject that still has it. */
  function requestFor(textHash: string): ClassifierRequest {
    for (const key of waitingSubjects(db, textHash)) {
      const labeler = catalog.named(key.labeler);
      const unclassified = labeler && gatherFacts(engine.context, labeler, key.subject).unclassified;
      if (unclassified?.textHash === textHash) return unclassified;
    }
    throw new Error("The text has changed");
  }
  let pausedUntil = 0;
  function notePause(result: ClassifierResult): ClassifierResult {
    if ("error" in result && result.pauseReason) {
      pausedUntil = result.retryAt ?? 0;
      onPause(result.pauseReason);
    } else if (clock.wall() >= pausedUntil) onPause(null);
    return result;
  }
  return {
    capacity: 2,
    due: (limit) =>
      clock.wall() < pausedUntil ? [] : dueClassifications(db, clock.wall(), limit).map((key) => ({ key })),
    run: ({ key: textHash }) =>
      Promise.try(requestFor, textHash).then(
        (request) => jobs.run("classify", request).then(warn).then(notePause),
        (error) => ({ textHash, error: describeError(error) }),
      ),
    store: storing(engine, applyClassifierResult, ({ textHash }, error) => ({ textHash, error })),
  };
}

function storing<Result extends object>(
  engine: Engine,
  apply: (context: EngineContext, result: Result) => void,
  asFailure: (result: Result, reason: string) => Result,
): (results: Result[]) => Promise<void> {
  return (results) => engine.writeBatch((context) => applyLookups(context, results, apply, asFailure));
}

/** An outage fails every look-up, so it is logged once a minute. */
function failureWarner(what: string): <Result extends object>(result: Result) => Result {
  let warnedAt = -Infinity;
  return (result) => {
    if ("error" in result && performance.now() - warnedAt > QUIET_AFTER_WARNING) {
      warnedAt = performance.now();
      log.warn(`${what} failed and will be retried`, { detail: String(result.error) });
    }
    return result;
  };
}
