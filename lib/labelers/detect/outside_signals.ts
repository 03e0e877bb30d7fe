/** Signals that come from look-ups, not from the record's own text. */
import { matchesHost } from "@/lib/base/hosts.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { finding } from "@/lib/labelers/contract/findings.ts";
import { type Facts, type Finding, JUNK_CLASSES } from "@/lib/labelers/contract/labeler.ts";

export function outsideSignals({ pdsHost, classification }: Facts, rules: Rules): (Finding | undefined)[] {
  const { label = "", score = 0 } = classification ?? {};
  const isJunk = JUNK_CLASSES.includes(label) && score >= rules.HF_THRESHOLD;
  return [
    pdsHost && matchesHost(pdsHost, rules.TEST_PDS_HOSTS) ? finding("test-pds", "pds", pdsHost) : undefined,
    isJunk ? finding("classifier", "text", `${label} (${Math.round(score * 100)}%)`) : undefined,
  ];
}
