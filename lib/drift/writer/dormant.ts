/** While `drift` is switched off it takes nothing new, but what it holds is still deleted, edited and aged out. */
import { logger } from "@/lib/base/log.ts";
import { driftLabeler } from "@/lib/drift/rules/labeler.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { hasIdentity, identitiesAfter } from "@/lib/drift/store/identities.ts";
import { findAuthor, findPost, postsAfter } from "@/lib/drift/store/posts.ts";
import type { PluginHost, PluginWriter } from "@/lib/engine/context/plugin.ts";
import { Observatory } from "./observatory.ts";
import { retentionTasks } from "./upkeep.ts";

/** Only an edit is compared with anything, and it can find its cluster on disk. */
const MEMBERS_IN_MEMORY = 100;

/** `undefined` where `drift` holds nothing of anyone. */
export function dormantWriter(host: PluginHost<DriftSettings>): PluginWriter | undefined {
  const { db, settings } = host;
  const holdsPosts = postsAfter(db, 0, 1).length > 0;
  if (!holdsPosts && identitiesAfter(db, "", 1).length === 0) return undefined;
  const observatory = new Observatory({
    ...host,
    settings: { ...settings, DRIFT_MAX_CLUSTERS: MEMBERS_IN_MEMORY },
  });
  const knowsAccount = (did: string): boolean => findAuthor(db, did) !== undefined;
  return {
    collections: holdsPosts ? driftLabeler.collections : [],
    start(): void {
      if (!holdsPosts) return observatory.hideAsEngineDoes();
      logger("drift").info("It is off but still holds posts, so Jetstream is read for their deletions");
      observatory.start();
    },
    applyRecord(event) {
      if (!driftLabeler.collections.includes(event.collection)) return undefined;
      return findPost(db, findAuthor(db, event.did), event) ? observatory.applyRecord(event) : "ignored";
    },
    applyAccount: (event) =>
      (knowsAccount(event.did) || hasIdentity(db, event.did)) && observatory.applyAccount(event),
    knowsAccount,
    noteBatch(): void {},
    forgetUncommitted: () => observatory.forgetUncommitted(),
    upkeep: retentionTasks(observatory),
    identities: { due: () => [], store(): void {} },
  };
}
