import { getHandle } from "@atproto/identity";
import { ask } from "@/cli/io/prompt.ts";
import { print, printNotice } from "@/cli/io/terminal.ts";
import { commandLine } from "@/lib/base/advice.ts";
import { UserError } from "@/lib/base/errors.ts";
import { readEnvironment, updateEnvFile } from "@/lib/config/env_file.ts";
import { newSigningKey } from "@/lib/config/identity.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { findAccount, type LabelerAccount, signIn } from "@/lib/operations/setup/account.ts";
import { endpointAnswers } from "@/lib/operations/setup/probe.ts";
import { declareLabels, publishEntries, requestToken } from "@/lib/operations/setup/register.ts";
import { labelerDocument, labelerEndpointOf } from "@/lib/protocol/labels/did_document.ts";
import { labelKeyOf } from "@/lib/protocol/labels/did_keys.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";

interface Credentials {
  handle?: string;
  password?: string;
}

export async function setup(given: Credentials & { endpoint?: string; token?: string }): Promise<void> {
  const settings = loadSettings(readEnvironment());
  const account = await openAccount(settings, given, "Main password");
  const { document } = account;
  const endpoint = checkEndpoint(
    settings,
    given.endpoint ?? settings.NEXT_PUBLIC_LABELER_ENDPOINT ?? labelerEndpointOf(document) ??
      await ask("Public https address of this service", {
        otherwise: "Give the service's public address after the password",
      }),
  );

  // The key is saved first: once it is in the DID document, losing it would take another change to mend.
  const key = settings.SIGNING_KEY ?? newSigningKey();
  updateEnvFile(".env", {
    DID: document.id,
    SIGNING_KEY: key,
    LABELER_IDENTIFIER: getHandle(document) ?? document.id,
    PDS_URL: account.pds,
    NEXT_PUBLIC_LABELER_ENDPOINT: endpoint,
  });
  print(`${settings.SIGNING_KEY ? "Kept the" : "Saved a new"} signing key in .env`);
  if (!await endpointAnswers(endpoint)) {
    printNotice(
      `Warning: ${endpoint} does not answer yet. Start the service there soon, or apps may give up on it`,
    );
  }

  const didKey = await publicKeyOf(key);
  if (labelKeyOf(document) === didKey && labelerEndpointOf(document) === endpoint) {
    print("The DID document already has this key and address");
  } else if (document.id.startsWith("did:plc:")) {
    const token = given.token ?? settings.PLC_TOKEN ?? await tokenByEmail(account);
    await publishEntries(settings, account, { token: token.trim(), didKey, endpoint });
    print("Added the key and the address to the DID document");
  } else {
    const { verificationMethod, service } = labelerDocument(document.id, didKey, endpoint);
    throw new UserError(
      `Add these entries to the did.json of ${document.id}, then run setup again:\n${
        JSON.stringify({ verificationMethod, service }, null, 2)
      }`,
    );
  }
  await declare(settings, account);
  print(`Done. Run ${commandLine("start")}, then check the result with ${commandLine("doctor")}`);
}

export async function setLabels(given: Credentials, options: { overwrite?: boolean }): Promise<void> {
  const settings = loadSettings(readEnvironment());
  await declare(settings, await openAccount(settings, given, "Password or app password"), options);
}

async function openAccount(
  settings: Settings,
  given: Credentials,
  passwordPrompt: string,
): Promise<LabelerAccount> {
  const handle = given.handle ?? settings.DID ?? settings.LABELER_IDENTIFIER ??
    await ask("Handle of the labeler account", { otherwise: "Give the labeler account's handle" });
  const account = await findAccount(settings, handle);
  if (settings.DID && settings.DID !== account.document.id) {
    throw new UserError(
      `${handle} is ${account.document.id}, but DID is set to ${settings.DID}. Remove DID and SIGNING_KEY to change accounts`,
    );
  }
  const password = given.password ?? settings.LABELER_PASSWORD ??
    await ask(passwordPrompt, { isSecret: true, otherwise: "Give the password after the handle" });
  await signIn(
    account,
    password,
    () =>
      ask("Sign-in code from the e-mail", {
        isSecret: true,
        otherwise: "This account needs a sign-in code. Run the command in a terminal",
      }),
  );
  return account;
}

async function tokenByEmail(account: LabelerAccount): Promise<string> {
  await requestToken(account);
  print("A token was sent to the account's e-mail address. It lasts 15 minutes");
  return await ask("Token", {
    isSecret: true,
    otherwise: "Run the same command again with --token and the token from the e-mail",
  });
}

async function declare(
  settings: Settings,
  account: LabelerAccount,
  options?: { overwrite?: boolean },
): Promise<void> {
  print(`Declared the labels ${(await declareLabels(settings, account, options)).join(", ")}`);
}

function checkEndpoint(settings: Settings, text: string): string {
  // Only with a dot, so that a token in the wrong place is not published as a host.
  const isBareHost = /^[\w-]+(\.[\w-]+)+(:\d+)?\/?$/.test(text);
  const url = URL.parse(isBareHost ? `https://${text}` : text);
  const isAllowed = url?.protocol === "https:" ||
    (url?.protocol === "http:" && settings.ALLOW_PRIVATE_NETWORK);
  if (!url || !isAllowed || url.href !== `${url.origin}/`) {
    throw new UserError(
      `The endpoint must be an https:// address with no path, such as https://labeler.example.org`,
    );
  }
  return url.origin;
}
