import type { VNode } from "preact";
import { TierBadge } from "@/components/TierBadge.tsx";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import type { Report } from "@/lib/store/decisions/reports.ts";
import { NO_LABEL } from "@/lib/store/decisions/withheld.ts";
import { formatTime } from "@/lib/web/pages/format.ts";
import { Words } from "./Words.tsx";

/** One appeal, as its sender may see it: without the moderator's name or note. */
export function AppealStatus({ appeal }: { appeal: Report }): VNode {
  const { outcome, grantedTier, reason, reply, createdAt, resolvedAt, about } = appeal;
  return (
    <div class="appeal">
      <p class="notice" data-state={outcome === "granted" ? "good" : outcome ? "closed" : "busy"}>
        <strong>Your appeal {outcome ? `was ${outcome}` : "is open"}.</strong>{" "}
        {!outcome && "A moderator will read it, and the answer will appear here."}
        {grantedTier === NO_LABEL ? "The label was withdrawn." : grantedTier && (
          <>
            The label was set to <TierBadge value={grantedTier} tiers={CATALOG.ofUri(about)?.tiers ?? []} />
          </>
        )}
      </p>
      {reply && <Words caption={`The reply, ${formatTime(resolvedAt ?? 0)}`} text={reply} />}
      <Words caption={`You wrote, ${formatTime(createdAt)}`} text={reason} />
    </div>
  );
}
