/** Signals that come from look-ups, not from the record's own text. */
import { matchesHost } from "@/lib/base/hosts.ts";
import type { Rules } from "@/lib/config/settings.ts";
import { finding } from "@/lib/labelers/contract/findings.ts";
import { type Facts, type Finding, JUNK_CLASSES } from "@/lib/labelers/contract/labeler.ts";

export function outsideSignals({ pdsHost, classification }: Facts, rules: Rules): Finding[] {
  const signals: Finding[] = [];
  if (pdsHost && matchesHost(pdsHost, rules.TEST_PDS_HOSTS)) {
    signals.push(finding("test-pds", "pds", pdsHost));
  }
  if (
    classification && JUNK_CLASSES.includes(classification.label) &&
    classification.score >= rules.HF_THRESHOLD
  ) {
    signals.push(
      finding("classifier", "text", `${classification.label} (${Math.round(classification.score * 100)}%)`),
    );
  }
  return signals;
}
