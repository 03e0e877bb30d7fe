import * as installed from "./installed.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";

/** The first is the default, whatever else is installed. */
export const RECORD_LABELERS: readonly Labeler[] = Object.values<Labeler>(installed)
  .toSorted((a, b) => Number(b === installed.orgLabeler) - Number(a === installed.orgLabeler));
