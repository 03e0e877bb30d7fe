/** The settings that belong to no one labeler. The validator, the docs and `.env.example` all read this table. */
import { classifier, sources, urlChecks } from "./network_settings.ts";
import * as parse from "./parsers.ts";
import { identity, service } from "./service_settings.ts";

export interface Setting<T = unknown> {
  parser: parse.Parser<T>;
  about: string;
  /** The text used when the variable is unset. Without one, the value is `undefined`. */
  default?: string;
  /** Other names that are read when this one is unset. */
  aliases?: readonly string[];
  /** The value is never shown. */
  secret?: boolean;
  /** An empty value means an empty list rather than the default. */
  emptyIsValue?: boolean;
}

export type SettingTable = Record<string, Setting>;

/** The settings that can change a verdict or a label. Receipts record their values. */
export const RULE_SETTINGS = {
  TEST_PDS_HOSTS: {
    parser: parse.hostList,
    default: "",
    about: "PDS hosts whose accounts are always `likely-test`. `*.host` matches every subdomain.",
  },
  TEST_MARKER_WORDS: {
    parser: parse.phraseList,
    default: "",
    about:
      "Your own words or phrases, separated by commas, that make a record `likely-test` when its name, title or text holds one.",
  },
  TEST_ALLOWED_WORDS: {
    parser: parse.phraseList,
    default: "",
    about: "Words or phrases, separated by commas, that are never taken for a sign of a test.",
  },
  HF_THRESHOLD: {
    parser: parse.fraction,
    default: "0.8",
    about: "Confidence from which a junk class from the classifier is a test signal.",
  },
  ALLOW_PRIVATE_NETWORK: {
    parser: parse.flag,
    default: "false",
    about:
      "Lets addresses in records reach private networks, and loopback count as a website. For tests and the demo only.",
  },
} as const;

export const emitMode = parse.oneOf(["emit", "detect-only", "quarantine"]);

const accountability = {
  LABELER_EMIT_MODE: {
    parser: emitMode,
    about:
      "`emit`, `detect-only` or `quarantine`, for every labeler. Unset, those that read records emit and the others only detect.",
  },
  LABELER_EMIT_CONFIRM: {
    parser: parse.flag,
    default: "false",
    about: "Must be true as well for a labeler of posts to emit.",
  },
  LABELER_RULE_BUDGETS: {
    parser: parse.budgets,
    default: "",
    about:
      "The most labels of a rule in one window, as `likely-test:100,draft:500`. The rest are quarantined.",
  },
  LABELER_RULE_BUDGET_WINDOW_HOURS: {
    parser: parse.integer(1, 8760),
    default: "24",
    about: "Length of that window.",
  },
  LABELER_MASS_CHANGE_SHARE: {
    parser: parse.fraction,
    default: "0.1",
    about:
      "A wave, whatever its cause, that would change more than this share of labels, and at least 50, is quarantined. 1 turns the guard off.",
  },
  LABELER_PACING: {
    parser: parse.flag,
    default: "false",
    about: "Keeps within Bluesky's 5 labels a second, 10,000 an hour and 100,000 a day. The rest wait.",
  },
  ADMIN_API_TOKEN: {
    parser: parse.text,
    secret: true,
    about: "Opens the admin routes and pages to whoever has it.",
  },
  ADMIN_DIDS: {
    parser: parse.didList,
    default: "",
    about: "The DIDs of moderators, who sign in to the admin pages with their own accounts.",
  },
  NOTIFY_WEBHOOK_URL: {
    parser: parse.webAddress,
    secret: true,
    about: "A Slack or Discord webhook that is told of new appeals, held changes and health problems.",
  },
  NOTIFY_INTERVAL_MS: {
    parser: parse.delay(10),
    default: "60000",
    about: "The shortest time between two messages, and how long a health problem must last to be told.",
  },
  TRUST_PROXY: {
    parser: parse.proxyTrust,
    default: "false",
    about:
      "Where rate limits find the client's address: the number of proxies that add to `X-Forwarded-For` (`true` is 1), or a header that yours sets, such as `Fly-Client-IP`.",
  },
  APPEALS_ENABLED: {
    parser: parse.flag,
    default: "true",
    about: "Accepts reports and appeals. Run `set-labels` after changing it.",
  },
} as const;

const dashboard = {
  LABELER_NAME: { parser: parse.text, default: "Assay", about: "What the pages call this labeler." },
  LABELER_DESCRIPTION: {
    parser: parse.text,
    about: "A sentence for the home page on what this labeler is for.",
  },
  OPERATOR_NAME: { parser: parse.text, about: "Who runs it, for the home page." },
  OPERATOR_CONTACT: {
    parser: parse.text,
    about: "How to reach them: an e-mail address, a web address, a handle or plain words.",
  },
  NEXT_PUBLIC_SITE_URL: {
    parser: parse.webAddress,
    about:
      "Base address for link previews and sign-in. Falls back to the labeler endpoint, then to the request's host.",
  },
  NEXT_PUBLIC_COMMIT_SHA: {
    parser: parse.text,
    aliases: ["RAILWAY_GIT_COMMIT_SHA", "GIT_SHA"],
    about: "Commit shown in the footer.",
  },
  NEXT_PUBLIC_DEPLOY_TIME: { parser: parse.text, about: "Time shown in the footer; start-up time if unset." },
  HYPERSCAN_RECORD_URL_BASE: {
    parser: parse.webAddress,
    default: "https://hyperscan.dev/data",
    about: "Record browser that pages link to.",
  },
} as const;

export const SETTING_GROUPS: Record<string, SettingTable> = {
  "Identity": identity,
  "Service": service,
  "Sources": sources,
  "Rules": RULE_SETTINGS,
  "URL checks": urlChecks,
  "Classifier": classifier,
  "Emitting and review": accountability,
  "Dashboard": dashboard,
};

export const SETTINGS = {
  ...identity,
  ...service,
  ...sources,
  ...RULE_SETTINGS,
  ...urlChecks,
  ...classifier,
  ...accountability,
  ...dashboard,
} as const;

/** Variables that an older deployment may still set, each with the reason why it has no effect. */
export const UNUSED_VARIABLES: Record<string, string> = {
  ENABLE_CLAIM_RECHECK: "ENABLE_LONGITUDINAL_RECHECK covers both kinds of recheck",
  FIREHOSE_AUTO_START: "the source always starts",
  NEXT_PORT: "everything is served on PORT",
  LABELER_PORT: "everything is served on PORT",
  URL_CHECK_DISCOVERY_INTERVAL_MS: "a URL is queued as soon as its record is judged",
};

/** The parsed values of a table of settings. */
export type ValuesOf<Table> = {
  -readonly [Name in keyof Table]: Table[Name] extends { parser: parse.Parser<infer T> }
    ? Table[Name] extends { default: string } ? T : T | undefined
    : never;
};

/** Each labeler adds its own to these two. */
export type Settings = ValuesOf<typeof SETTINGS> & { LABELERS: string[] };
export type Rules = ValuesOf<typeof RULE_SETTINGS>;

/** The address by which others reach this service, if the operator has given one. */
export function configuredSite(settings: Settings): string | undefined {
  return settings.NEXT_PUBLIC_SITE_URL ?? settings.NEXT_PUBLIC_LABELER_ENDPOINT;
}
