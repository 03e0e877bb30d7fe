/** Every setting, declared once. The validator, the docs and `.env.example` all read this table. */
import { LABELER_NAMES } from "@/lib/judge/labeler.ts";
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

const identity = {
  DID: { parser: parse.did, about: "DID of the labeler account." },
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
} as const;

const service = {
  PORT: { parser: parse.port, default: "8080", about: "The one port for pages, REST, XRPC and metrics." },
  HOST: { parser: parse.text, default: "0.0.0.0", about: "Address to listen on." },
  METRICS_PORT: { parser: parse.port, about: "A second port that serves `/metrics` alone." },
  DB_PATH: { parser: parse.text, default: "data/assay.db", about: "The SQLite file." },
  LABELERS: {
    parser: parse.someOf(LABELER_NAMES),
    default: "org",
    about: `Labelers that speak under this identity, from: ${LABELER_NAMES.join(", ")}.`,
  },
  LABEL_SEQ_FLOOR: {
    parser: parse.integer(0, 2 ** 52),
    default: "0",
    about: "New labels are numbered above this. Raise it past subscribers' cursors after losing a database.",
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
  TAP_URL: { parser: parse.address("https", "http", "wss", "ws"), about: "Address of the Tap to follow." },
  TAP_ADMIN_PASSWORD: { parser: parse.text, secret: true, about: "Tap's admin password, if it has one." },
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
  ALLOW_PRIVATE_NETWORK: {
    parser: parse.flag,
    default: "false",
    about: "Lets addresses found in records reach private networks. For tests and the demo only.",
  },
} as const;

/** The settings that can change a verdict or a label. Receipts record their values. */
export const RULE_SETTINGS = {
  TEST_PDS_HOSTS: {
    parser: parse.hostList,
    default: "",
    about: "PDS hosts whose accounts are always `likely-test`. `*.host` matches every subdomain.",
  },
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
} as const;

const dashboard = {
  NEXT_PUBLIC_SITE_URL: {
    parser: parse.webAddress,
    about: "Base address for link previews. Falls back to the labeler endpoint, then to the request's host.",
  },
  NEXT_PUBLIC_COMMIT_SHA: {
    parser: parse.text,
    aliases: ["RAILWAY_GIT_COMMIT_SHA"],
    about: "Commit shown in the footer.",
  },
  NEXT_PUBLIC_DEPLOY_TIME: { parser: parse.text, about: "Time shown in the footer; start-up time if unset." },
  HYPERSCAN_RECORD_URL_BASE: {
    parser: parse.webAddress,
    default: "https://hyperscan.dev/data",
    about: "Record browser that pages link to.",
  },
} as const;

export const SETTING_GROUPS: Record<string, Record<string, Setting>> = {
  "Identity": identity,
  "Service": service,
  "Sources": sources,
  "Rules": RULE_SETTINGS,
  "Dashboard": dashboard,
};

export const SETTINGS = { ...identity, ...service, ...sources, ...RULE_SETTINGS, ...dashboard } as const;

/** Variables that an older deployment may still set, each with the reason why it has no effect. */
export const UNUSED_VARIABLES: Record<string, string> = {
  NEXT_PORT: "everything is served on PORT",
  LABELER_PORT: "everything is served on PORT",
  ...Object.fromEntries(
    ["LABELER_IDENTIFIER", "LABELER_PASSWORD", "PDS_URL"].map((name) => [name, "signing takes only the key"]),
  ),
  ...Object.fromEntries(
    ["LABELS_DB_PATH", "ACTIVITY_DB_PATH", "RESET_DB"].map((name) => [name, "all data is kept in DB_PATH"]),
  ),
  HF_TOKEN: "no classifier is called",
  ...Object.fromEntries(
    [
      "ENRICHMENT_ENABLED",
      "CHECK_INTERVAL_MS",
      "CHECK_DISCOVERY_INTERVAL_MS",
      "CHECK_TIMEOUT_MS",
      "CHECK_OK_TTL_MS",
      "CHECK_FAILED_TTL_MS",
      "CHECK_RETRY_BASE_MS",
      "CHECK_MAX_RETRY_MS",
      "CHECK_HARD_FAILURE_ATTEMPTS",
      "CHECK_MAX_URLS_PER_DID",
    ].map((name) => [`URL_${name}`, "websites are not fetched"]),
  ),
};

/** The parsed values of a table of settings. */
export type ValuesOf<Table> = {
  -readonly [Name in keyof Table]: Table[Name] extends { parser: parse.Parser<infer T> }
    ? Table[Name] extends { default: string } ? T : T | undefined
    : never;
};

export type Settings = ValuesOf<typeof SETTINGS>;
export type Rules = ValuesOf<typeof RULE_SETTINGS>;
