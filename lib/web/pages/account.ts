/** What the public may see of an account as a whole: its listed subjects, and whether a record is missing. */
import { type Labeler, recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { recordIn } from "@/lib/labelers/contract/records.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { listOfAccount } from "@/lib/store/decisions/listing.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { recordsOfSubject } from "@/lib/store/facts/records.ts";
import { type RecentItem, recentItem } from "@/lib/web/api/recent.ts";
import { type Scheme, schemeOf } from "./scheme.ts";

export const MOST_COUNTED = 1000;
const SHOWN = 5;

export interface AccountView {
  did: string;
  handle: string | null;
  /** For each labeler that lists any. */
  listed: { scheme: Scheme; items: RecentItem[]; total: number }[];
  /** The labeler that has some of the account's records, such as a profile, but not the one that makes a subject. */
  lacking?: Pick<Labeler, "noun" | "mainCollection">;
}

/** An account that is not active, or of which there is nothing to say, is as one that is unknown. */
export function readAccountView({ db, config, labelers }: Service, did: string): AccountView | undefined {
  const { handle, status } = readAccount(db, did);
  if (status !== "active") return undefined;
  const listed = recordLabelers(labelers).flatMap((labeler) => {
    const { items, total } = listOfAccount(db, labeler, did, { limit: SHOWN, mostCounted: MOST_COUNTED + 1 });
    const rows = items.map((item) => recentItem(labeler, { ...item, handle: null }));
    return total > 0 ? { scheme: schemeOf(labeler, config), items: rows, total } : [];
  });
  const lacking = labelers.find(({ scope, collections, mainCollection }) => {
    const records = scope === "account" ? recordsOfSubject(db, did, collections) : [];
    return records.length > 0 && !recordIn(records, mainCollection);
  });
  return lacking || listed.length > 0 ? { did, handle, listed, lacking } : undefined;
}
