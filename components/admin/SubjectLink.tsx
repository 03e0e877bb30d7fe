import type { VNode } from "preact";
import { TierBadge } from "@/components/TierBadge.tsx";
import { NO_LABEL } from "@/lib/store/decisions/withheld.ts";
import type { Named } from "@/lib/web/desk/dossier.ts";
import { subjectHref } from "@/lib/web/pages/format.ts";

/** Only what has been judged has a page. */
export function SubjectLink({ of: { subject, name, published, withheld } }: { of: Named }): VNode {
  const text = <bdi>{name}</bdi>;
  return published || withheld ? <a href={subjectHref(subject)}>{text}</a> : text;
}

export function Label({ tier, of }: { tier: string | null | undefined; of: Named }): VNode {
  return !tier || tier === NO_LABEL
    ? <span class="badge" data-tier={NO_LABEL}>No label</span>
    : <TierBadge value={tier} tiers={of.labeler?.tiers ?? []} />;
}

/** The line under an item's name. */
export function Byline(
  { of: { name, handle, status, labeler }, facts }: { of: Named; facts: string[] },
): VNode {
  const parts = [
    handle && name !== `@${handle}` && `@${handle}`,
    labeler?.scope !== "account" && labeler?.noun.one,
    status !== "active" && `the account is ${status}`,
    ...facts,
  ];
  return <p class="quiet byline">{parts.filter(Boolean).join(" · ")}</p>;
}
