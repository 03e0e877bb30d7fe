/** Ties each kind of look-up to the table that schedules it and the step that stores it. */
import { logger } from "@/lib/base/log.ts";
import type { PluginWriter } from "@/lib/engine/context/plugin.ts";
import type { Engine } from "@/lib/engine/engine.ts";
import { applyListing, type Baseline, takeBaseline } from "@/lib/engine/facts/apply_listing.ts";
import { applyClassifierResult, applyUrlResult } from "@/lib/engine/facts/apply_lookups.ts";
import { gatherFacts } from "@/lib/engine/facts/gather.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import type { ClassifierResult } from "@/lib/protocol/lookups/classifier.ts";
import type { PdsResult } from "@/lib/protocol/lookups/identity.ts";
import type { RepoResult } from "@/lib/protocol/lookups/repo.ts";
import type { UrlResult } from "@/lib/protocol/lookups/url_check.ts";
import type { JobClient } from "@/lib/service/threads/job_client.ts";
import { duePdsLookups } from "@/lib/store/facts/accounts.ts";
import { dueClassifications, waitingSubjects } from "@/lib/store/facts/classifications.ts";
import { dueSyncs } from "@/lib/store/facts/sync_schedule.ts";
import { dueUrlChecks } from "@/lib/store/facts/url_checks.ts";
import { type LookupOptions, LookupQueue } from "./lookup_queue.ts";

const log = logger("enrich");

const QUIET_AFTER_WARNING = 60_000;

export function createLookupQueues(
  engine: Engine,
  jobs: JobClient,
  signal: AbortSignal,
): { dispatch(): void }[] {
  const { config, pluginWriter } = engine.context;
  return [
    new LookupQueue(pdsLookups(engine, jobs), signal),
    new LookupQueue(listings(engine, jobs), signal),
    ...config.URL_ENRICHMENT_ENABLED ? [new LookupQueue(urlChecks(engine, jobs), signal)] : [],
    ...pluginWriter ? [new LookupQueue(pluginIdentities(engine, jobs, pluginWriter), signal)] : [],
    ...config.HF_TOKEN ? [new LookupQueue(classifications(engine, jobs), signal)] : [],
  ];
}

function pdsLookups(engine: Engine, jobs: JobClient): LookupOptions<PdsResult> {
  const { db, clock } = engine.context;
  const warn = failureWarner("A PDS look-up");
  return {
    capacity: 1024,
    due: (limit) => duePdsLookups(db, clock.wall(), limit),
    run: (did) => jobs.run("pds", { did }).then(warn),
    store: (results) => engine.storePdsResults(results),
  };
}

/** A queue of its own, so that the whole network's accounts cannot delay a first label. */
function pluginIdentities(
  engine: Engine,
  jobs: JobClient,
  { identities }: PluginWriter,
): LookupOptions<PdsResult> {
  return {
    capacity: 8,
    due: identities.due,
    run: (did) => jobs.run("pds", { did }),
    store: (results) => engine.write(() => results.forEach(identities.store)),
  };
}

function listings(engine: Engine, jobs: JobClient): LookupOptions<[Baseline, RepoResult]> {
  const { db, clock, labelers } = engine.context;
  const collections = recordLabelers(labelers).flatMap((labeler) => labeler.collections);
  const warn = failureWarner("A listing of an account's records");
  return {
    capacity: 64,
    due: (limit) => dueSyncs(db, clock.wall(), limit),
    async run(did): Promise<[Baseline, RepoResult]> {
      const baseline = takeBaseline(db, did);
      const wantsStatus = baseline.account.status !== "active";
      return [baseline, warn(await jobs.run("repo", { did, collections, wantsStatus }))];
    },
    store: (results) =>
      engine.write((context) => results.forEach((result) => applyListing(context, ...result))),
  };
}

function urlChecks(engine: Engine, jobs: JobClient): LookupOptions<UrlResult> {
  const { db, clock } = engine.context;
  return {
    capacity: 128,
    lanes: { of: (url) => new URL(url).host, width: 2 },
    due: (limit, busyHosts) => dueUrlChecks(db, clock.wall(), limit, busyHosts),
    run: (url) => jobs.run("url", { url }),
    store: (results) =>
      engine.write((context) => results.forEach((result) => applyUrlResult(context, result))),
  };
}

function classifications(engine: Engine, jobs: JobClient): LookupOptions<ClassifierResult> {
  const { db, clock, catalog } = engine.context;
  const warn = failureWarner("A call to the classifier");
  return {
    capacity: 2,
    due: (limit) => dueClassifications(db, clock.wall(), limit),
    async run(textHash): Promise<ClassifierResult> {
      // The text is not stored twice. It is read from any subject that still has it.
      for (const key of waitingSubjects(db, textHash)) {
        const labeler = catalog.named(key.labeler);
        const unclassified = labeler && gatherFacts(engine.context, labeler, key.subject).unclassified;
        if (unclassified?.textHash === textHash) return warn(await jobs.run("classify", unclassified));
      }
      return { textHash, error: "The text has changed" };
    },
    store: (results) =>
      engine.write((context) => results.forEach((result) => applyClassifierResult(context, result))),
  };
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
