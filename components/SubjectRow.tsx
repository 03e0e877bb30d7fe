import type { VNode } from "preact";
import type { RecentItem } from "@/lib/web/api/recent.ts";
import { formatAge, subjectPath } from "@/lib/web/pages/format.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";
import { Breakdown } from "./Breakdown.tsx";
import { Findings } from "./Findings.tsx";
import { TierBadge } from "./TierBadge.tsx";

export function SubjectRow({ item, scheme, now }: { item: RecentItem; scheme: Scheme; now: number }): VNode {
  const subject = scheme.scope === "account" ? item.did : item.uri;
  return (
    <li>
      <details>
        <summary>
          <bdi class="name">{Reflect.get(item, scheme.nameKey ?? "title")}</bdi>
          <time dateTime={item.labeledAt}>{formatAge(item.labeledAt, now)}</time>
          <TierBadge value={item.tier} tiers={scheme.tiers} />
          <span class="score">
            {item.score}
            <span class="unseen">points</span>
          </span>
        </summary>
        <Findings signals={item.testSignals} notes={item.validationNotes} />
        <Breakdown criteria={scheme.criteria} breakdown={item.breakdown} />
        {item.hfLabel && (
          <p class="quiet">Classifier: {item.hfLabel} ({Math.round((item.hfScore ?? 0) * 100)}%)</p>
        )}
        <p>
          <a href={`/subjects/${subjectPath(subject)}`}>Why this label, and how to change it</a>
        </p>
      </details>
    </li>
  );
}
