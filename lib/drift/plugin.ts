/** The observatory as the rest of Assay sees it. */
import { SECOND } from "@/lib/base/clock.ts";
import { exportFacts } from "@/lib/drift/report/facts_export.ts";
import { healthChecks, healthFields } from "@/lib/drift/report/health.ts";
import { driftLabeler } from "@/lib/drift/rules/labeler.ts";
import { checkManifest } from "@/lib/drift/settings/configs.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { dueResolutions, seedIdentities, storeResolution } from "@/lib/drift/store/identities.ts";
import { readClaimFacts } from "@/lib/drift/store/claim_facts.ts";
import { countRechecks, findAuthor } from "@/lib/drift/store/posts.ts";
import { isArchive, recordBatch } from "@/lib/drift/store/stream_state.ts";
import type { Plugin, PluginWriter } from "@/lib/engine/context/plugin.ts";
import { dormantWriter } from "@/lib/drift/writer/dormant.ts";
import { Observatory } from "@/lib/drift/writer/observatory.ts";
import { upkeepOf } from "@/lib/drift/writer/upkeep.ts";
import { WATCH_COMMANDS } from "@/lib/drift/watch/commands.ts";

/** An archive is only looked at. Nothing live is mixed into it, and nothing in it ages out. */
const ARCHIVE_WRITER: PluginWriter = {
  collections: [],
  start(): void {},
  applyRecord: ({ collection }) => driftLabeler.collections.includes(collection) ? "ignored" : undefined,
  applyAccount: () => false,
  knowsAccount: () => false,
  noteBatch(): void {},
  forgetUncommitted(): void {},
  upkeep: [],
  identities: { due: () => [], store(): void {} },
};

export const driftPlugin: Plugin<DriftSettings> = {
  labeler: driftLabeler,
  factsOf(db, subject) {
    const claim = readClaimFacts(db, subject);
    return claim && { claim };
  },
  queued: countRechecks,
  healthFields,
  healthChecks,
  longRead: (settings) =>
    settings.ENABLE_FACTS_EXPORT
      ? {
        what: "The facts export",
        intervalMs: settings.FACTS_EXPORT_INTERVAL * SECOND,
        run: (db) => exportFacts(db, settings),
      }
      : undefined,
  commands: {
    ...WATCH_COMMANDS,
    seed: (db, { dids }) => ({ ...seedIdentities(db, dids as string[], { isDryRun: false }) }),
  },
  attach(host, { isEnabled }) {
    const { db, clock } = host;
    if (isArchive(db)) return isEnabled ? ARCHIVE_WRITER : undefined;
    if (!isEnabled) return dormantWriter(host);
    const observatory = new Observatory(host);
    return {
      collections: driftLabeler.collections,
      start(): void {
        checkManifest(host.settings);
        observatory.start();
      },
      applyRecord: (event) => observatory.applyRecord(event),
      applyAccount: (event) => observatory.applyAccount(event),
      knowsAccount: (did) => findAuthor(db, did) !== undefined,
      noteBatch: (events, outcomes) =>
        recordBatch(db, host.settings, { events, outcomes, now: clock.wall() }),
      forgetUncommitted: () => observatory.forgetUncommitted(),
      upkeep: upkeepOf(observatory),
      identities: {
        due: (limit) => dueResolutions(db, clock.wall(), limit),
        store: (result) => storeResolution(db, result, clock.wall()),
      },
    };
  },
};
