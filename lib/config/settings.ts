/** The settings that belong to no one labeler. The validator, the docs and `.env.example` all read this table. */
import * as parse from "./parsers.ts";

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

const identity = {
  DID: {
    parser: parse.did,
    about: "DID of the labeler account. With no DID and no key, a local identity is made.",
  },
  SIGNING_KEY: {
    parser: parse.signingKey,
    secret: true,
    about: "The secp256k1 private key that signs labels, as 64 hex digits or base64url.",
  },
  NEXT_PUBLIC_LABELER_ENDPOINT: {
    parser: parse.webAddress,
    aliases: ["LABELER_ENDPOINT"],
    about: "Public address of this service.",
  },
  LABELER_IDENTIFIER: {
    parser: parse.text,
    aliases: ["BSKY_IDENTIFIER"],
    about: "Handle of the labeler account, for `setup` and `set-labels`.",
  },
  LABELER_PASSWORD: {
    parser: parse.text,
    aliases: ["BSKY_PASSWORD"],
    secret: true,
    about: "An app password for `set-labels`, which asks for one otherwise. The service never uses it.",
  },
  PLC_TOKEN: {
    parser: parse.text,
    secret: true,
    about: "The e-mailed token for `setup`, in place of `--token`.",
  },
  PDS_URL: { parser: parse.webAddress, about: "The labeler account's PDS. `setup` finds it by itself." },
  HANDLE_RESOLVER_URL: {
    parser: parse.webAddress,
    default: "https://public.api.bsky.app",
    about: "Asked about a handle that neither DNS nor its own site answers for.",
  },
} as const;

const service = {
  PORT: { parser: parse.port, default: "8080", about: "The one port for pages, REST, XRPC and metrics." },
  HOST: { parser: parse.text, default: "0.0.0.0", about: "Address to listen on." },
  METRICS_PORT: { parser: parse.port, about: "A second port that serves `/metrics` alone." },
  DB_PATH: {
    parser: parse.text,
    about: "The SQLite file: `data/assay.db`, or `assay.db` beside `LABELS_DB_PATH` if that file exists.",
  },
  LABELS_DB_PATH: {
    parser: parse.text,
    default: "/data/labels.db",
    about: "An orglabeler or Hyperlabel label database, imported at the first start.",
  },
  ACTIVITY_DB_PATH: {
    parser: parse.text,
    default: "/data/activity-log.db",
    about: "The activity database that is imported with it, if it exists.",
  },
  RESET_DB: {
    parser: parse.flag,
    default: "false",
    about: "Runs `reset` at start-up, once until it is unset.",
  },
  LABEL_SEQ_FLOOR: {
    parser: parse.integer(0, 2 ** 52),
    default: "0",
    about: "New labels are numbered above this. Raise it past subscribers' cursors after losing a database.",
  },
  ENABLE_MAINTENANCE: { parser: parse.flag, default: "true", about: "Turns on the disk brake." },
  DISK_WARN_THRESHOLD: {
    parser: parse.fraction,
    default: "0.85",
    about: "Share of the disk in use at which health warns.",
  },
  DISK_CRITICAL_THRESHOLD: {
    parser: parse.fraction,
    default: "0.92",
    about: "Share at which Jetstream is paused until there is room.",
  },
  UPSTREAM_LABELER: {
    parser: parse.webAddress,
    about: "Runs a keyless mirror of the labeler at this address.",
  },
  UPSTREAM_KEY: {
    parser: parse.didKey,
    about: "The `did:key` that a mirror verifies with, in place of the DID document's.",
  },
  STREAM_MAX_SUBSCRIBERS: {
    parser: parse.integer(1),
    default: "1000",
    about: "The most label streams open at once.",
  },
  STREAM_PING_SECONDS: {
    parser: parse.integer(1, 3600),
    default: "25",
    about: "Time between pings to each label subscriber.",
  },
  STREAM_STALL_MS: {
    parser: parse.delay(1),
    default: "20000",
    about: "A subscriber that accepts no data for this long gets `ConsumerTooSlow`.",
  },
} as const;

const sources = {
  TAP_URL: {
    parser: parse.address("https", "http", "wss", "ws"),
    about: "Address of the Tap to follow. Without it, Jetstream and backfill are used.",
  },
  TAP_ADMIN_PASSWORD: { parser: parse.text, secret: true, about: "Tap's admin password, if it has one." },
  TAP_SIGNAL_COLLECTION: {
    parser: parse.text,
    about:
      "The collection by which Tap finds accounts; that of organizations if unset. Assay adds those of the rest.",
  },
  JETSTREAM_WS: {
    parser: parse.address("wss", "ws"),
    default: "wss://jetstream2.us-east.bsky.network/subscribe",
    aliases: ["FIREHOSE_WS_URL"],
    about: "Jetstream's address. A path under `/xrpc/` selects version 2.",
  },
  JETSTREAM_IDLE_MS: {
    parser: parse.delay(1),
    default: "60000",
    about: "Silence after which Jetstream is reconnected.",
  },
  RELAY_URL: {
    parser: parse.webAddress,
    default: "https://relay1.us-east.bsky.network",
    about: "Relay that lists the accounts with a collection.",
  },
  RECONCILE_INTERVAL_MS: {
    parser: parse.integer(0),
    default: "86400000",
    about: "Time between comparisons of each account with its PDS; 0 turns them off.",
  },
  PLC_URL: {
    parser: parse.webAddress,
    default: "https://plc.directory",
    about: "Directory that resolves `did:plc` accounts.",
  },
  SETTLE_MS: {
    parser: parse.delay(0),
    default: "250",
    about: "Quiet time after a change before its subject is judged.",
  },
  PDS_WAIT_MS: {
    parser: parse.delay(0),
    default: "3000",
    about: "How long a new subject's first label waits while no PDS look-up is being answered.",
  },
} as const;

const urlChecks = {
  URL_ENRICHMENT_ENABLED: { parser: parse.flag, default: "true", about: "Checks whether websites answer." },
  URL_CHECK_INTERVAL_MS: {
    parser: parse.delay(1),
    default: "1000",
    about: "Longest wait before a due check starts.",
  },
  URL_CHECK_TIMEOUT_MS: { parser: parse.delay(1), default: "4000", about: "Time allowed for one check." },
  URL_CHECK_OK_TTL_MS: {
    parser: parse.integer(1),
    default: "604800000",
    about: "Time until a live site is checked again.",
  },
  URL_CHECK_FAILED_TTL_MS: {
    parser: parse.integer(1),
    default: "86400000",
    about: "Time until a dead site is checked again.",
  },
  URL_CHECK_RETRY_BASE_MS: {
    parser: parse.integer(1),
    default: "300000",
    about: "First wait after a failure. It doubles each time.",
  },
  URL_CHECK_MAX_RETRY_MS: {
    parser: parse.integer(1),
    default: "3600000",
    about: "Longest wait after a failure.",
  },
  URL_CHECK_HARD_FAILURE_ATTEMPTS: {
    parser: parse.integer(1),
    default: "2",
    about: "Hard failures after which a site is dead.",
  },
  URL_CHECK_GIVE_UP_MS: {
    parser: parse.integer(1),
    default: "604800000",
    about: "Time after which a site that fails in any way is dead.",
  },
  URL_CHECK_MAX_URLS_PER_DID: {
    parser: parse.integer(1),
    default: "5",
    about: "URLs checked for one account. The website always takes one.",
  },
} as const;

const classifier = {
  HF_TOKEN: {
    parser: parse.text,
    secret: true,
    about: "A Hugging Face token. Setting it turns the classifier on.",
  },
  HF_MODEL: { parser: parse.text, default: "facebook/bart-large-mnli", about: "The zero-shot model." },
  HF_ENDPOINT_URL: {
    parser: parse.webAddress,
    about: "A dedicated endpoint to call instead of Hugging Face's router.",
  },
} as const;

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
      "A rule change or outage that would change more than this share of labels, and at least 50, is quarantined. 1 turns the guard off.",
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
