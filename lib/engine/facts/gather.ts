import { sha256 } from "@/lib/base/hash.ts";
import { hostOf, matchesHost } from "@/lib/base/hosts.ts";
import type { Rules } from "@/lib/config/settings.ts";
import type { ReadContext } from "@/lib/engine/context/context.ts";
import { type Facts, JUNK_CLASSES, type Labeler, subjectOf } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { ClassifierRequest } from "@/lib/protocol/lookups/classifier.ts";
import { overrideFor } from "@/lib/store/decisions/overrides.ts";
import { NO_LABEL } from "@/lib/store/decisions/withheld.ts";
import { type Account, readAccount } from "@/lib/store/facts/accounts.ts";
import { readClassification } from "@/lib/store/facts/classifications.ts";
import {
  countLookalikes,
  liveRecordKeys,
  recordsOfSubject,
  type StoredRecord,
} from "@/lib/store/facts/records.ts";
import { isDeadUrl } from "@/lib/store/facts/url_checks.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { gatherOutside, type Outside } from "./outside.ts";

/** Counting further would cost more and change no verdict. */
const MOST_LOOKALIKES = 1000;
/** About what the model can read. */
const LONGEST_CLASSIFIED = 2000;

export interface Gathered {
  facts: Facts;
  account: Account;
  /** The records in `facts`, in the same order. */
  stored: StoredRecord[];
  /** Its main record is stored, or the plugin holds it. */
  isPresent: boolean;
  /** The URLs whose state matters to the verdict. */
  urls: string[];
  outside: Outside;
  /** What the classifier has yet to be asked. */
  unclassified?: ClassifierRequest;
}

export function gatherFacts(
  context: ReadContext,
  labeler: Labeler,
  subject: string,
  now: number = Date.now(),
  account: Account = readAccount(context.db, splitUri(subject).did),
): Gathered {
  const { db, config: settings, plugin } = context;
  const { did } = splitUri(subject);
  const stored = recordsOfSubject(db, subject, labeler.collections);
  const records = stored.map(({ uri, cid, cidIsUnconfirmed, value }) => ({
    uri,
    cid,
    ...cidIsUnconfirmed && { cidIsUnconfirmed },
    value,
  }));
  const facts: Facts = { subject, records, pdsHost: (account.pdsUrl && hostOf(account.pdsUrl)) ?? null };

  const override = overrideFor(db, labeler, subject, now);
  if (override) facts.override = override;

  const pluginFacts = labeler === plugin.labeler ? plugin.factsOf(db, subject) : undefined;
  // A post that is pinned to no label has nothing left to judge, so its receipt replays to none.
  if (override?.tier !== NO_LABEL) Object.assign(facts, pluginFacts);
  const isPresent = pluginFacts !== undefined || recordIn(records, labeler.mainCollection) !== undefined;

  const template = stored[0]?.template;
  if (template) facts.lookalikes = countLookalikes(db, did, template, MOST_LOOKALIKES);

  const candidates = settings.URL_ENRICHMENT_ENABLED ? labeler.urlsIn?.(records, settings) ?? [] : [];
  const urls = [...new Set(candidates.slice(0, settings.URL_CHECK_MAX_URLS_PER_DID))].filter((url) =>
    url !== undefined
  );
  const deadUrls = urls.filter((url) => isDeadUrl(db, url));
  if (deadUrls.length > 0) facts.deadUrls = deadUrls;

  const liveUrls = mayAskSites(facts, settings) ? urls.filter((url) => !deadUrls.includes(url)) : [];
  const outside = gatherOutside(context, labeler, facts, { handle: account.handle, liveUrls });
  Object.assign(facts, outside.facts);

  const gathered = { facts, account, stored, isPresent, urls, outside };
  const { classifier } = labeler;
  const text = settings.HF_TOKEN && classifier?.textOf(records).slice(0, LONGEST_CLASSIFIED).toWellFormed();
  if (!classifier || !text) return gathered;
  const { goodClass } = classifier;
  const textHash = sha256([settings.HF_MODEL, goodClass, text].join("\n"));
  const classification = readClassification(db, textHash);
  return classification ? { ...gathered, facts: { ...facts, classification } } : {
    ...gathered,
    unclassified: { text, textHash, classes: [goodClass, ...JUNK_CLASSES] },
  };
}

/** The subjects that a labeler has in the stored records, of one account or of all. */
export function subjectsInRecords(db: Database, labeler: Labeler, did?: string): Set<string> {
  return new Set(liveRecordKeys(db, labeler.mainCollection, did).map((key) => subjectOf(labeler, key)));
}

export function urlsToCheck({ facts, urls }: Gathered, rules: Rules): string[] {
  return mayAskSites(facts, rules) ? urls : [];
}

/** With test hosts set, an account's sites are left alone until it is known not to be on one. */
function mayAskSites({ pdsHost }: Facts, { TEST_PDS_HOSTS }: Rules): boolean {
  return TEST_PDS_HOSTS.length === 0 || (pdsHost !== null && !matchesHost(pdsHost, TEST_PDS_HOSTS));
}
