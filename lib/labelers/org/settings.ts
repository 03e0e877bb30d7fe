import * as parse from "@/lib/config/parsers.ts";
import type { Rules, ValuesOf } from "@/lib/config/settings.ts";

export const ORG_RULE_SETTINGS = {
  TRUSTED_PDS_HOSTS: {
    parser: parse.hostList,
    default: "certified.one,gainforest.id",
    emptyIsValue: true,
    about: "PDS hosts whose organizations earn the bonus. Takes `*.host`; empty means none.",
  },
  TRUSTED_PDS_BONUS: {
    parser: parse.integer(0, 1000),
    default: "10",
    about: "Points for a trusted PDS; 0 turns the bonus off.",
  },
  ORG_LABEL_SUBJECT: {
    parser: parse.oneOf(["did", "record", "both"]),
    default: "did",
    about: "What an organization's label is attached to: `did`, `record` (its record URI) or `both`.",
  },
  ORG_DOMAIN_LABEL: {
    parser: parse.flag,
    default: "false",
    about:
      "Also publishes `domain-verified` on organizations that have proved their website. Run `set-labels` after changing it.",
  },
} as const;

export type OrgRules = Rules & ValuesOf<typeof ORG_RULE_SETTINGS>;
