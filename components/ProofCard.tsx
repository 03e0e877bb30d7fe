import type { VNode } from "preact";
import { HOUR, MINUTE } from "@/lib/base/clock.ts";
import type { Settings } from "@/lib/config/settings.ts";
import type { Proof } from "@/lib/labelers/contract/labeler.ts";
import type { SubjectView } from "@/lib/web/api/subject_view.ts";
import { plural } from "@/lib/web/pages/format.ts";

const EVIDENCE: Record<Proof["method"], string> = {
  "handle": "its verified handle is that domain or lies under it",
  "well-known": "the site's file /.well-known/atproto-did names this account",
  "dns": "the domain's _atproto DNS record names this account",
  "rel-me": 'that page has a rel="me" link to this account',
};

/** What was proved and how or, for an organization with a website and no proof, how to give one. */
export function ProofCard(
  { view: { current, subject }, settings }: { view: SubjectView; settings: Settings },
): VNode | null {
  if (!current?.website) return null;
  const { proof, provedSite, website, isImitation } = current;
  if (proof) {
    return (
      <section class="card" id="proof">
        <h2>Proof of its website</h2>
        <p>
          This account has proved that it controls <code>{provedSite ?? website}</code>: {EVIDENCE[proof]}.
        </p>
        <p class="quiet">That does not mean that anyone has vetted the organization or its work.</p>
      </section>
    );
  }
  return (
    <section class="card" id="proof">
      <h2>Prove the website</h2>
      <p>
        Nothing shows yet that <code>{website}</code> is this account's. {isImitation
          ? "A site can name a second account with a link, and the first keeps its proof."
          : "A proof earns no points, but it is shown here and keeps copies of this profile from High Quality."}
      </p>
      <details open={isImitation}>
        <summary>Ways to prove it; one is enough</summary>
        <ProofWays did={subject} website={website} settings={settings} />
      </details>
    </section>
  );
}

/** `website` is a host and path. */
export function ProofWays(
  { did, website, settings }: { did: string; website: string; settings: Settings },
): VNode {
  const [host] = website.split("/");
  const byHandle = (
    <>
      If the domain is yours, change the account's handle to <code>{host}</code> or a name under it.
    </>
  );
  if (!settings.URL_ENRICHMENT_ENABLED) {
    return <p>{byHandle} This labeler visits no websites, so it takes no other proof.</p>;
  }
  return (
    <>
      <ul class="proof-ways">
        <li>
          Put this in the HTML of the page that the profile names. It works for a page on a shared host too.
          <pre class="wrapped">{`<link rel="me" href="at://${did}">`}</pre>
        </li>
        <li>
          Serve this text at <code>/.well-known/atproto-did</code> on that site.
          <pre class="wrapped">{did}</pre>
        </li>
        <li>
          Make this the only DNS TXT record of <code>_atproto.{host}</code>.
          <pre class="wrapped">did={did}</pre>
        </li>
        <li>{byHandle}</li>
      </ul>
      <p class="quiet">
        The profile must give the whole address, with https:// or http://, and the site must answer. A site
        with no proof is asked again after {inWords(settings.URL_CHECK_FAILED_TTL_MS)}.
      </p>
    </>
  );
}

function inWords(milliseconds: number): string {
  return milliseconds >= 2 * HOUR
    ? plural(Math.ceil(milliseconds / HOUR), "hour")
    : plural(Math.ceil(milliseconds / MINUTE), "minute");
}
