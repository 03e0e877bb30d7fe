/** What the labeler reads from the network. */
import * as parse from "./parsers.ts";

export const sources = {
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
    about: "Time with no event and no answer to a ping after which Jetstream is reconnected.",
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

export const urlChecks = {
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

export const classifier = {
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
