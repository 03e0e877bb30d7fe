import type { Settings } from "@/lib/config/settings.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import type { SourceStatus } from "@/lib/protocol/sources/source.ts";

/** A whole network's stream always comes from Jetstream, since Tap follows chosen accounts only. */
export function sourceOf({ scope }: Labeler, { TAP_URL }: Settings): SourceStatus["name"] {
  return TAP_URL !== undefined && scope !== "stream" ? "tap" : "jetstream";
}

export function sourcesOf(settings: Settings): SourceStatus["name"][] {
  const inUse = CATALOG.enabled(settings).map((labeler) => sourceOf(labeler, settings));
  return (["tap", "jetstream"] as const).filter((name) => inUse.includes(name));
}
