import type { VNode } from "preact";
import { type AccountView, MOST_COUNTED } from "@/lib/web/pages/account.ts";
import { formatCount, subjectHref } from "@/lib/web/pages/format.ts";
import { SubjectRows } from "./SubjectRow.tsx";
import { TierBadge } from "./TierBadge.tsx";

/** On a record's page: the listed subject that its account is. */
export function Publisher({ account }: { account: AccountView | undefined }): VNode | null {
  const { scheme, items: [item] = [] } = account?.listed.find(({ scheme }) => scheme.scope === "account") ??
    {};
  if (!scheme || !item) return null;
  return (
    <p class="publisher">
      Published by{" "}
      <a href={subjectHref(item.did)}>
        <bdi>{Reflect.get(item, scheme.nameKey ?? "title")}</bdi>
      </a>{" "}
      <TierBadge value={item.tier} tiers={scheme.tiers} />
    </p>
  );
}

/** On an account's page: its listed records. */
export function RecordsOfAccount({ account }: { account: AccountView | undefined }): VNode {
  return (
    <>
      {account?.listed.filter(({ scheme }) => scheme.scope !== "account").map(({ scheme, items, total }) => (
        <section key={scheme.name}>
          <h2>Its {scheme.noun.many}</h2>
          <SubjectRows items={items} scheme={scheme} />
          {total > items.length && (
            <p class="more">
              <a
                class="button"
                href={`/feed?${new URLSearchParams({ labeler: scheme.name, q: account.did })}`}
              >
                {total > MOST_COUNTED ? "See more" : `See all ${formatCount(total)}`}
              </a>
            </p>
          )}
        </section>
      ))}
    </>
  );
}

/** The page of an account that has no label of its own. A profile may be a person's, so nothing is quoted from it. */
export function UnlabelledAccount({ account }: { account: AccountView }): VNode {
  const { did, handle, lacking } = account;
  return (
    <>
      <h1>{handle ? `@${handle}` : "An account with no label"}</h1>
      <p class="opening">
        {lacking
          ? `This account has no label because it has a profile but no ${lacking.noun.one} record; add its ${lacking.noun.one} details in the app that published the profile, and a label follows within seconds.`
          : "The account itself has no label, but what it has published does."}
      </p>
      <ul class="plain quiet">
        <li>
          Account: <code>{did}</code>
        </li>
        {lacking && (
          <li>
            Missing record: <code>{lacking.mainCollection}</code>
          </li>
        )}
      </ul>
      {lacking && (
        <p>
          <a class="button" href="/check">See what it would score</a>
        </p>
      )}
      <RecordsOfAccount account={account} />
    </>
  );
}
