/** The facts that come from outside a subject's own records: what it refers to, and the proof of its website. */
import { withoutWww } from "@/lib/base/hosts.ts";
import type { EngineContext, ReadContext } from "@/lib/engine/context/context.ts";
import type { Facts, Labeler } from "@/lib/labelers/contract/labeler.ts";
import { isProvedByHandle, nameKeyOf } from "@/lib/labelers/contract/proof.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { SiteMethod } from "@/lib/protocol/lookups/site_proof.ts";
import {
  type AnsweredCheck,
  authorOf,
  type CheckAnswer,
  type CheckKey,
  checksOf,
  hasInactiveAuthor,
  type WantedCheck,
} from "@/lib/store/facts/checks.ts";
import type { DueSubject } from "@/lib/store/facts/due.ts";
import {
  isProvedByAnother,
  readSiteClaim,
  setSiteClaim,
  type SiteClaim,
} from "@/lib/store/facts/site_claims.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Outside {
  facts: Pick<Facts, "missingRecords" | "referencedTexts" | "proof" | "isImitation">;
  /** What should be asked, and what is on file. */
  wanted: WantedCheck[];
  stored: AnsweredCheck[];
  claim: SiteClaim | undefined;
  /** A description has yet to be fetched. */
  awaitsText: boolean;
}

/** `liveUrls` are those that are checked and have not been found dead. Only such a site is asked for a proof. */
export function gatherOutside(
  { db, config }: ReadContext,
  labeler: Labeler,
  { subject, records, pdsHost }: Facts,
  { handle, liveUrls }: { handle: string | null; liveUrls: string[] },
): Outside {
  const stored = labeler.referencesIn || labeler.siteClaimIn ? checksOf(db, subject) : [];
  const answerTo = ({ kind, target }: CheckKey): CheckAnswer | null =>
    stored.find((check) => check.kind === kind && check.target === target)?.answer ?? null;
  const references = (labeler.referencesIn?.(records) ?? []).filter(({ isRead }) =>
    isRead || config.URL_ENRICHMENT_ENABLED
  )
    .map(({ uri, isRead }): CheckKey => ({ kind: isRead ? "text" : "record", target: uri }));
  const missing = references.filter((key) => answerTo(key) === false).map(({ target }) => target);
  const texts = references
    .filter((key) => typeof answerTo(key) === "string" && !isTextWithdrawn(db, subject, key.target))
    .map((key) => [key.target, answerTo(key)]);
  const outside: Outside = {
    facts: {
      ...missing.length > 0 && { missingRecords: missing },
      ...texts.length > 0 && { referencedTexts: Object.fromEntries(texts) },
    },
    wanted: references,
    stored,
    claim: undefined,
    awaitsText: references.some((key) => key.kind === "text" && answerTo(key) === null),
  };

  const { name, website } = labeler.siteClaimIn?.(records, config) ?? {};
  if (name === undefined || !website) return outside;
  const host = withoutWww(website.hostname);
  const server = withoutWww(website.host);
  const page = `${server}${website.pathname.replace(/\/$/, "")}${website.search}`.toLowerCase();
  const site: CheckKey = { kind: "site", target: website.href };
  if (isProvedByHandle(host, handle, [pdsHost, ...config.TEST_PDS_HOSTS])) {
    outside.facts.proof = { method: "handle", site: host };
  } else if (liveUrls.includes(site.target)) {
    const presumed = proofOfHost(stored, server);
    outside.wanted.push({ ...site, presumed });
    const method = (answerTo(site) ?? presumed) as SiteMethod | false | undefined;
    if (method) {
      outside.facts.proof = { method, site: { "rel-me": page, "well-known": server, dns: host }[method] };
    }
  }
  outside.claim = { host, page, nameKey: nameKeyOf(name), proved: outside.facts.proof?.site ?? null };
  if (!outside.claim.proved && isProvedByAnother(db, subject, outside.claim)) {
    outside.facts.isImitation = true;
  }
  return outside;
}

/** A subject is hidden with its own account, so only another's text has to be left out. */
function isTextWithdrawn(db: Database, subject: string, target: string): boolean {
  return hasInactiveAuthor(db, target) && authorOf(db, target) !== splitUri(subject).did;
}

/** A proof of the whole host outlasts an edit that names another of its pages. */
function proofOfHost(stored: AnsweredCheck[], server: string): CheckAnswer | undefined {
  return stored.find(({ kind, target, answer }) =>
    kind === "site" && (answer === "well-known" || answer === "dns") &&
    withoutWww(new URL(target).host) === server
  )?.answer ?? undefined;
}

/** Returns the subjects that this makes an imitation, or no longer one. */
export function fileSiteClaim(
  { db }: EngineContext,
  labeler: Labeler,
  subject: string,
  { claim }: Outside,
): DueSubject[] {
  const others = labeler.siteClaimIn ? setSiteClaim(db, subject, claim) : [];
  return others.map((other) => ({ labeler: labeler.name, subject: other, cause: "proof" }));
}

/** A handle matters only to the verdict of an account whose website it could prove. */
export function markIfHandleProves(
  { db, due, labelers }: EngineContext,
  did: string,
  handles: (string | null)[],
): void {
  const host = readSiteClaim(db, did)?.host;
  if (!host || !handles.some((handle) => handle?.endsWith(host))) return;
  for (const { name } of labelers.filter(({ siteClaimIn }) => siteClaimIn)) {
    due.mark({ labeler: name, subject: did, cause: "proof" });
  }
}
