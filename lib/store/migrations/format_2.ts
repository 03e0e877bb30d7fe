/** One step, in parts by subject. */
import type { Database } from "@/lib/store/sqlite/database.ts";
import { FORMAT_2_CLAIMS } from "./format_2_claims.ts";
import { FORMAT_2_DESK } from "./format_2_desk.ts";
import { FORMAT_2_FACTS, moveRecordValues } from "./format_2_facts.ts";
import { linkReceipts } from "./format_2_ledger.ts";
import { FORMAT_2_PROOF } from "./format_2_proof.ts";
import { addSearch } from "./format_2_search.ts";
import { numberUrls } from "./format_2_urls.ts";

/** SQL, or code for what SQL cannot do. */
export type Migration = string | ((db: Database) => void);

export const FORMAT_2: readonly Migration[] = [
  FORMAT_2_FACTS,
  moveRecordValues,
  numberUrls,
  linkReceipts,
  addSearch,
  FORMAT_2_DESK,
  FORMAT_2_PROOF,
  FORMAT_2_CLAIMS,
];
