import { publicEntriesAfter } from "@/lib/store/ledger/public_list.ts";
import { strictLimit, wholeNumber } from "@/lib/web/api/params.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

const LONGEST_PAGE = 1000;

export const handler: Handlers = {
  GET({ url: { searchParams }, state: { service: { db } } }) {
    const limit = strictLimit(searchParams, { fallback: LONGEST_PAGE, max: LONGEST_PAGE });
    return Response.json({ entries: publicEntriesAfter(db, wholeNumber(searchParams, "after") ?? 0, limit) });
  },
};
