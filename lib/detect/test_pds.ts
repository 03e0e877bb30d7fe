import type { Rules } from "@/lib/config/settings.ts";
import { finding } from "@/lib/judge/findings.ts";
import { matchesHost } from "@/lib/judge/hosts.ts";
import type { Facts, Finding } from "@/lib/judge/labeler.ts";

export function testPdsSignal({ pdsHost }: Facts, rules: Rules): Finding | undefined {
  return matchesHost(pdsHost, rules.TEST_PDS_HOSTS) ? finding("test-pds", "pds", pdsHost ?? "") : undefined;
}
