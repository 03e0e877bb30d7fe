/** The observatory as the rest of Assay sees it. */
import { SECOND } from "@/lib/base/clock.ts";
import { exportFacts } from "@/lib/drift/report/facts_export.ts";
import { healthChecks, healthFields } from "@/lib/drift/report/health.ts";
import { driftLabeler } from "@/lib/drift/rules/labeler.ts";
import { checkManifest } from "@/lib/drift/settings/configs.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { dueResolutions, seedIdentities, storeResolution } from "@/lib/drift/store/identities.ts";
import { countRechecks, findAuthor, readClaimFacts } from "@/lib/drift/store/posts.ts";
import { recordBatch } from "@/lib/drift/store/stream_state.ts";
import type { Plugin } from "@/lib/engine/context/plugin.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { Observatory } from "./observatory.ts";
import { upkeepOf } from "./upkeep.ts";

export const driftPlugin: Plugin<DriftSettings> = {
  labeler: driftLabeler,
  factsOf(db, subject) {
    const claim = readClaimFacts(db, splitUri(subject));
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
  commands: { seed: (db, { dids }) => ({ ...seedIdentities(db, dids as string[], { isDryRun: false }) }) },
  attach(host) {
    const { db, clock } = host;
    const observatory = new Observatory(host);
    return {
      start(): void {
        checkManifest(host.settings);
        observatory.checkVersion();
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
