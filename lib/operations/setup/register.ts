/** The steps that change the labeler's account. */
import { z } from "zod";
import { isoTime, SECOND } from "@/lib/base/clock.ts";
import { UserError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { explained, type LabelerAccount } from "./account.ts";
import { DECLARATION, declarationFor, keepingEdits } from "./declaration.ts";

const PlcState = z.object({
  verificationMethods: z.record(z.string(), z.unknown()),
  services: z.record(z.string(), z.unknown()),
});

export async function requestToken({ agent }: LabelerAccount): Promise<void> {
  await explained(
    "The PDS did not send a token",
    agent.com.atproto.identity.requestPlcOperationSignature().catch(explainRefusal),
  );
}

export async function publishEntries(
  settings: Settings,
  { agent, document }: LabelerAccount,
  { token, didKey, endpoint }: { token: string; didKey: string; endpoint: string },
): Promise<void> {
  // Each map in an operation replaces the old one, so the entries that are there must be sent again.
  const current = await explained(
    "Cannot read the account's PLC state",
    readPlcState(settings.PLC_URL, document.id),
  );
  const { identity } = agent.com.atproto;
  const { data } = await explained(
    "The PDS did not sign the change",
    identity.signPlcOperation({
      token,
      verificationMethods: { ...current.verificationMethods, atproto_label: didKey },
      services: { ...current.services, atproto_labeler: { type: "AtprotoLabeler", endpoint } },
    }).catch(explainRefusal),
  );
  await explained(
    "The PLC directory did not take the change",
    identity.submitPlcOperation({ operation: data.operation }),
  );
}

export async function declareLabels(
  settings: Settings,
  { agent, document }: LabelerAccount,
  { overwrite = false } = {},
): Promise<string[]> {
  const address = { repo: document.id, collection: DECLARATION, rkey: "self" };
  const published = await explained(
    "Cannot read the published definitions, so they were left as they are",
    agent.com.atproto.repo.getRecord(address).then(
      ({ data }) => data,
      (error) =>
        error.error === "RecordNotFound" || /could not locate record/i.test(error.message)
          ? undefined
          : Promise.reject(error),
    ),
  );
  const declaration = keepingEdits(declarationFor(settings), overwrite ? {} : published?.value ?? {});
  const record = { ...declaration, createdAt: isoTime(Date.now()) };
  await explained(
    "The label definitions were not published",
    agent.com.atproto.repo.putRecord({ ...address, record, swapRecord: published?.cid }),
  );
  return declaration.policies.labelValues;
}

async function readPlcState(plcUrl: string, did: string): Promise<z.infer<typeof PlcState>> {
  const response = await fetch(`${plcUrl}/${did}/data`, { signal: AbortSignal.timeout(30 * SECOND) });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return PlcState.parse(await response.json());
}

function explainRefusal(error: Error & { error?: string }): never {
  if (/scope/i.test(error.message)) {
    throw new UserError(
      "That is an app password, which cannot change the DID document. Use the account's main password, and unset LABELER_PASSWORD to be asked for it",
    );
  }
  if (error.error === "InvalidToken" || error.error === "ExpiredToken") {
    throw new UserError(
      "The token was refused: it is mistyped, used, or over 15 minutes old. Run setup without --token or PLC_TOKEN for a new one",
    );
  }
  throw error;
}
