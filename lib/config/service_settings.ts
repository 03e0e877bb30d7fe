/** Who the labeler is, and where it listens and keeps its data. */
import * as parse from "./parsers.ts";

export const identity = {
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

export const service = {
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
    about:
      "An orglabeler or Hyperlabel label database, imported at the first start. If set, it must exist then.",
  },
  ACTIVITY_DB_PATH: {
    parser: parse.text,
    default: "/data/activity-log.db",
    about: "The activity database that is imported with it. If set, it must exist then too.",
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
