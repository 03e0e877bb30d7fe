import type { VNode } from "preact";
import type { Tier } from "@/lib/labelers/contract/labeler.ts";

export function TierBadge({ value, tiers }: { value: string; tiers: readonly Tier[] }): VNode {
  const tier = tiers.find((candidate) => candidate.value === value);
  return (
    <span class="badge" data-tier={value}>
      <span aria-hidden="true">{tier?.glyph}</span> {tier?.name ?? value}
    </span>
  );
}
