/** The checks behind `doctor`. Each returns what it found, or throws with the fix. */
import { existsSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { verifySignature } from "@atproto/crypto";
import type { DidDocument } from "@atproto/identity";
import { commandLine } from "@/lib/base/advice.ts";
import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { checkOwner } from "@/lib/engine/ledger/ownership.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { CATALOG } from "@/lib/operations/assembly/assembly.ts";
import { labelerEndpointOf } from "@/lib/protocol/labels/did_document.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import { readFrame } from "@/lib/protocol/labels/frames.ts";
import { signedBytes } from "@/lib/protocol/labels/label.ts";
import { listAccounts } from "@/lib/protocol/lookups/relay.ts";
import { subscriptionUrl } from "@/lib/protocol/sources/jetstream.ts";
import { callTap } from "@/lib/protocol/sources/tap.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { openForReading } from "@/lib/store/open.ts";
import type { LabelerAccount } from "./account.ts";
import { DECLARATION, type Declaration, declarationFor } from "./declaration.ts";
import { probeJson, probeSocket } from "./probe.ts";

function failWith(advice: string): (error: unknown) => never {
  return (error) => {
    throw new Error(`${describeError(error)}. ${advice}`);
  };
}

export function checkDatabase({ DB_PATH, DID }: LoadedSettings): string {
  if (!existsSync(DB_PATH)) return `${DB_PATH} will be made at the first start`;
  using db = openForReading(DB_PATH);
  checkOwner(db, { DID: DID ?? "", isLocalIdentity: !DID });
  const verdict = db.value<string>("PRAGMA quick_check(1)");
  if (verdict !== "ok") {
    throw new Error(`${DB_PATH} is damaged (${verdict}). Run ${commandLine("restore")} with a backup`);
  }
  return `${DB_PATH} is sound, with labels up to ${headSeq(db)}`;
}

/** Tap's channel is not opened: a second client would take events from the service. */
export async function checkSource(settings: LoadedSettings): Promise<string> {
  const { TAP_URL: url, TAP_ADMIN_PASSWORD: password } = settings;
  if (url) {
    const { ok, status } = await callTap({ url, password }, "/health").catch(
      failWith("Check TAP_URL, and that Tap runs"),
    );
    if (status === 401 || status === 403) {
      throw new Error("Tap refused the password. Give TAP_ADMIN_PASSWORD the value that Tap has");
    }
    if (!ok) throw new Error(`Tap's /health answered with HTTP ${status}. Check TAP_URL`);
    // With no upgrade asked for, Tap refuses this either way, and says so if the reason is its mode.
    const refusal = await (await callTap({ url, password }, "/channel")).text();
    if (/webhook/i.test(refusal)) {
      throw new Error(
        `Tap is in webhook mode, and answers /channel with ${
          excerpt(refusal.trim())
        }. Unset its TAP_WEBHOOK_URL`,
      );
    }
  }
  const collections = CATALOG.enabled(settings).filter(({ scope }) => !url || scope === "stream")
    .map(({ mainCollection }) => mainCollection);
  if (collections.length === 0) return "Tap answers";
  await probeSocket(subscriptionUrl(settings.JETSTREAM_WS, collections)).catch(
    failWith("Check JETSTREAM_WS"),
  );
  return url ? "Tap and Jetstream answer" : "Jetstream answers";
}

export async function checkRelay(settings: LoadedSettings): Promise<string> {
  for (const { mainCollection: collection } of recordLabelers(CATALOG.enabled(settings))) {
    const page = await listAccounts(settings.RELAY_URL, collection);
    if ("error" in page) throw new Error(`The relay does not list accounts (${page.error}). Check RELAY_URL`);
  }
  return recordLabelers(CATALOG.enabled(settings)).length > 0 ? "The relay lists accounts" : "None is needed";
}

export function checkServiceEntry(settings: LoadedSettings, document: DidDocument): string {
  const published = labelerEndpointOf(document);
  const wanted = settings.NEXT_PUBLIC_LABELER_ENDPOINT;
  if (!published) {
    throw new Error(`The DID document has no labeler service entry. Run ${commandLine("setup")}`);
  }
  if (wanted && wanted !== published) {
    throw new Error(
      `The DID document points at ${published}, but NEXT_PUBLIC_LABELER_ENDPOINT is ${wanted}. Run ${
        commandLine("setup")
      }`,
    );
  }
  return `The DID document points at ${published}`;
}

export async function checkDeclaration(
  settings: LoadedSettings,
  { agent, document }: LabelerAccount,
): Promise<string> {
  const advice = `Run ${commandLine("set-labels")}`;
  const { data } = await agent.com.atproto.repo.getRecord({
    repo: document.id,
    collection: DECLARATION,
    rkey: "self",
  })
    .catch(failWith(advice));
  const [published, wanted] = [data.value as Partial<Declaration>, declarationFor(settings)];
  const missing = wanted.policies.labelValues.filter((value) =>
    !published.policies?.labelValues?.includes(value)
  );
  if (missing.length > 0) throw new Error(`The declaration lacks ${missing.join(", ")}. ${advice}`);
  if (
    !isDeepStrictEqual(published.reasonTypes, wanted.reasonTypes) ||
    !wanted.subjectCollections.every((name) => published.subjectCollections?.includes(name) ?? true)
  ) {
    throw new Error(`The declaration invites other reports than this service accepts. ${advice}`);
  }
  return `${wanted.policies.labelValues.join(", ")} are declared`;
}

/** Subscribes the way an app does: through the public address, with the key from the DID document. */
export async function checkStream(endpoint: string, document: DidDocument | undefined): Promise<string> {
  const answer = await fetch(`${endpoint}/xrpc/com.atproto.label.queryLabels?uriPatterns=*&limit=1`, {
    signal: AbortSignal.timeout(10 * SECOND),
  })
    .then((response) => response.json()).catch(
      failWith(`Start the service, and check that ${endpoint} reaches its PORT`),
    );
  if (document) await checkOwnerOf(endpoint, document.id, answer.labels?.[0]?.src);
  const url = `${endpoint.replace(/^http/, "ws")}/xrpc/com.atproto.label.subscribeLabels?cursor=0`;
  const message = await probeSocket(url, { wantsMessage: answer.labels?.length > 0 })
    .catch(
      failWith(
        "Queries work but the stream does not. Make the proxy forward WebSocket upgrades (the Upgrade and Connection headers)",
      ),
    );
  const frame = message && readFrame(message);
  const label = frame && "labels" in frame ? frame.labels[0] : undefined;
  const didKey = document && labelKeyOf(document);
  if (!label || !didKey || label.src !== document.id) return `${endpoint} accepts subscribers`;
  if (!await verifySignature(didKey, signedBytes(label), label.sig)) {
    throw new Error(
      "A streamed label does not verify with the key in the DID document. Restart the service with that SIGNING_KEY",
    );
  }
  return `${endpoint} streams labels that verify`;
}

/** Assay names its DID. A mirror or another program shows whose it is only by its labels. */
async function checkOwnerOf(endpoint: string, did: string, someSource: unknown): Promise<void> {
  const health = await probeJson(`${endpoint}/health`);
  if (health?.did === did) return;
  if (health?.isLocalIdentity) {
    throw new Error(
      `${endpoint} runs under the local identity ${health.did}, not ${did}. Restart it with DID and SIGNING_KEY`,
    );
  }
  if (typeof health?.did !== "string") {
    const query = new URLSearchParams({ uriPatterns: "*", sources: did, limit: "1" });
    const labels = (await probeJson(`${endpoint}/xrpc/com.atproto.label.queryLabels?${query}`))?.labels;
    if (Array.isArray(labels) ? labels[0]?.src === did || (health?.mirror && !someSource) : false) return;
  }
  const other = health?.did ?? someSource;
  const seen = other
    ? `is the labeler ${excerpt(String(other))}`
    : "has no labels, and no /health that names a DID";
  throw new Error(
    `${endpoint} ${seen}, where ${did} was expected. Run ${
      commandLine("setup")
    } with this service's own address`,
  );
}
