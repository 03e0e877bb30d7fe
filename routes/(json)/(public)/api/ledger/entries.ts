import { HttpError } from "@/lib/base/errors.ts";
import { publicEntriesAfter } from "@/lib/store/ledger/public_list.ts";
import { wholeNumber } from "@/lib/web/api/xrpc_params.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

const LONGEST_PAGE = 1000;

export const handler: Handlers = {
  GET({ url: { searchParams }, state: { service: { db } } }) {
    const limit = wholeNumber(searchParams, "limit") ?? LONGEST_PAGE;
    if (limit < 1 || limit > LONGEST_PAGE) {
      throw new HttpError(400, `limit must be from 1 to ${LONGEST_PAGE}`);
    }
    return Response.json({ entries: publicEntriesAfter(db, wholeNumber(searchParams, "after") ?? 0, limit) });
  },
};
