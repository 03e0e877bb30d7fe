import * as installed from "./installed.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";

/** Those that judge accounts come first, since the first is the default. */
export const RECORD_LABELERS: readonly Labeler[] = Object.values<Labeler>(installed)
  .toSorted((a, b) => Number(b.scope === "account") - Number(a.scope === "account"));
