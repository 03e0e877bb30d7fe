import type { VNode } from "preact";
import { ProvedOnly } from "@/components/ProofMark.tsx";
import { SearchBox } from "@/components/SearchBox.tsx";
import { SubjectRows } from "@/components/SubjectRow.tsx";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import { nameOf } from "@/lib/web/access/accounts.ts";
import { readFilter, readRecent, type Recent } from "@/lib/web/api/recent.ts";
import { type AccountView, readAccountView } from "@/lib/web/pages/account.ts";
import { counted, subjectHref } from "@/lib/web/pages/format.ts";
import { type Scheme, schemeOf } from "@/lib/web/pages/scheme.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

const SHOWN = 10;

interface Data {
  query: string;
  /** `undefined` where no labeler takes proofs. */
  provedOnly: boolean | undefined;
  groups: (Recent & { scheme: Scheme })[];
  /** The account that the query names. */
  account: AccountView | undefined;
}

export const handler: Handlers<Data> = {
  GET({ url, state, redirect }) {
    const { db, config } = state.service;
    const labelers = recordLabelers(state.service.labelers);
    if (labelers.length === 0) return redirect("/clusters");
    const { search = "", provedOnly } = readFilter(url.searchParams);
    const groups = (search || provedOnly ? labelers : []).map((labeler) => ({
      scheme: schemeOf(labeler, config),
      ...readRecent(db, labeler, { search, provedOnly, isBestFirst: true, limit: SHOWN, offset: 0 }),
    })).filter(({ total, isPartial }) => total > 0 || isPartial);
    const named = resolveReference(db, search);
    const account = named?.startsWith("did:") ? readAccountView(state.service, named) : undefined;
    state.title = "Search";
    state.noindex = true;
    const takesProof = labelers.some(({ siteClaimIn }) => siteClaimIn);
    return page({ query: search, provedOnly: takesProof ? provedOnly : undefined, groups, account });
  },
};

export default function SearchPage({ data: { query, provedOnly, groups, account } }: PageProps<Data>): VNode {
  return (
    <>
      <h1>Search</h1>
      <SearchBox query={query}>{provedOnly !== undefined && <ProvedOnly isOn={provedOnly} />}</SearchBox>
      {account?.lacking && (
        <p class="card">
          <a href={subjectHref(account.did)}>{nameOf(account)}</a> has a profile but no{" "}
          {account.lacking.noun.one} record, so it has no label.
        </p>
      )}
      {groups.map(({ scheme, activities, total, isPartial }) => (
        <section key={scheme.name}>
          <h2>{isPartial && "At least "}{counted(total, scheme.noun)}</h2>
          {isPartial && (
            <p class="quiet">
              These words are too common to read every match. Add another to narrow the search.
            </p>
          )}
          {total > 0 && <SubjectRows items={activities} scheme={scheme} />}
          {total > SHOWN && (
            <p class="more">
              <a
                class="button"
                href={`/feed?${new URLSearchParams({
                  labeler: scheme.name,
                  q: query,
                  ...provedOnly && { verified: "true" },
                })}`}
              >
                See more {scheme.noun.many}
              </a>
            </p>
          )}
        </section>
      ))}
      {groups.length === 0 && !account?.lacking && (
        <section class="card tips">
          <h2>{query || provedOnly ? "Nothing was found" : "How to search"}</h2>
          <ul>
            {provedOnly && (
              <li>Many real organizations have not proved their website. Try without that filter.</li>
            )}
            <li>
              Try words from the name, in any order. Fewer words find more, and part of a word is enough.
            </li>
            <li>A handle, a link to a profile, a website, a DID or a record's URI works too.</li>
            <li>
              An account that asks to be unlisted is never found here. Its page is <code>/subjects/</code>
              {" "}
              followed by its handle.
            </li>
            <li>
              An account with only a profile has no label. <a href="/check">Check what it would score</a>.
            </li>
          </ul>
        </section>
      )}
    </>
  );
}
