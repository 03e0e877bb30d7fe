import type { VNode } from "preact";
import type { RecentItem } from "@/lib/web/api/recent.ts";
import { formatAge, subjectHref } from "@/lib/web/pages/format.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";
import { Breakdown } from "./Breakdown.tsx";
import { Findings } from "./Findings.tsx";
import { ProofMark, type ProofState } from "./ProofMark.tsx";
import { TierBadge } from "./TierBadge.tsx";

export function SubjectRow({ item, scheme, now }: { item: RecentItem; scheme: Scheme; now: number }): VNode {
  const href = subjectHref(scheme.scope === "account" ? item.did : item.uri);
  const name: string = Reflect.get(item, scheme.nameKey ?? "title");
  return (
    <li class="subject">
      <div class="line">
        <div class="who">
          <a class="name" href={href}>
            <bdi>{name}</bdi>
          </a>
          <Addresses handle={item.handle} website={item.website} state={item} />
        </div>
        <time dateTime={item.labeledAt}>{formatAge(item.labeledAt, now)}</time>
        <TierBadge value={item.tier} tiers={scheme.tiers} />
        <span class="score">
          {item.score}
          <span class="unseen">points</span>
        </span>
      </div>
      <details>
        <summary>
          <span class="unseen">The points of {name}</span>
        </summary>
        <Findings signals={item.testSignals} notes={item.validationNotes} />
        <Breakdown criteria={scheme.criteria} breakdown={item.breakdown} />
        {item.hfLabel && (
          <p class="quiet">Classifier: {item.hfLabel} ({Math.round((item.hfScore ?? 0) * 100)}%)</p>
        )}
        <p>
          <a href={href}>Why this label, and how to change it</a>
        </p>
      </details>
    </li>
  );
}

/** A website is shown and never linked, so a label lends it no visitors. */
export function Addresses(
  { handle, website, state }: { handle: string | null; website?: string | null; state?: ProofState | null },
): VNode | null {
  if (!handle && !website) return null;
  return (
    <span class="addresses">
      {handle && <span>@{handle}</span>} {website && <span>{website}</span>}{" "}
      {state && <ProofMark {...state} />}
    </span>
  );
}

export function SubjectRows({ items, scheme }: { items: RecentItem[]; scheme: Scheme }): VNode {
  return (
    <ol class="rows">
      {items.map((item) => <SubjectRow key={item.uri} item={item} scheme={scheme} now={Date.now()} />)}
    </ol>
  );
}
