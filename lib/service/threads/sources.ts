import type { Settings } from "@/lib/config/settings.ts";
import { isArchive } from "@/lib/drift/store/stream_state.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import type { SourceStatus } from "@/lib/protocol/sources/source.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

/** A whole network's stream always comes from Jetstream, since Tap follows chosen accounts only. */
export function sourceOf({ scope }: Labeler, { TAP_URL }: Settings): SourceStatus["name"] {
  return TAP_URL !== undefined && scope !== "stream" ? "tap" : "jetstream";
}

export function sourcesOf(settings: Settings): SourceStatus["name"][] {
  const inUse = CATALOG.enabled(settings).map((labeler) => sourceOf(labeler, settings));
  return (["tap", "jetstream"] as const).filter((name) => inUse.includes(name));
}

/** A kept archive takes no posts, so Jetstream is read for it only if another labeler needs that. */
export function needsJetstream(db: Database, settings: Settings): boolean {
  return CATALOG.enabled(settings).some((labeler) =>
    sourceOf(labeler, settings) === "jetstream" && !(labeler.scope === "stream" && isArchive(db))
  );
}

export const NOTHING_TO_READ: SourceStatus = {
  name: "jetstream",
  connected: false,
  isUnneeded: true,
  problem: null,
  reconnects: 0,
};
