import { print, printJson, table } from "@/cli/io/terminal.ts";
import { describeError } from "@/lib/base/errors.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import { leftoverWarnings, type LoadedSettings } from "@/lib/config/load.ts";
import { loadSettings } from "@/lib/operations/assembly/assembly.ts";
import { findAccount, type LabelerAccount } from "@/lib/operations/setup/account.ts";
import {
  checkDatabase,
  checkDeclaration,
  checkServiceEntry,
  checkSource,
  checkStream,
} from "@/lib/operations/setup/checks.ts";
import { keyProblem, labelerEndpointOf } from "@/lib/protocol/labels/did_document.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";

interface Check {
  name: string;
  status: "ok" | "warn" | "fail";
  detail: string;
}

export async function run(options: { json?: boolean }): Promise<void> {
  const checks = await Array.fromAsync(runChecks());
  const ok = checks.every(({ status }) => status !== "fail");
  if (options.json) printJson({ ok, checks });
  else print(...table(checks.map(({ name, status, detail }) => [status.toUpperCase(), name, detail])));
  if (!ok) Deno.exitCode = 1;
}

async function* runChecks(): AsyncGenerator<Check> {
  let loaded: LoadedSettings | undefined;
  yield await check("settings", () => {
    loaded = loadSettings(readEnvironment());
    return "All values are valid";
  });
  if (!loaded) return;
  const settings = loaded;
  for (const detail of leftoverWarnings(readEnvironment())) {
    yield { name: "settings", status: "warn", detail };
  }
  yield await check("database", () => checkDatabase(settings));
  yield await check("source", () => checkSource(settings));

  let found: LabelerAccount | undefined;
  yield await check("key", async () => {
    const { DID, SIGNING_KEY } = settings;
    if (!DID || !SIGNING_KEY) {
      throw new Error("DID and SIGNING_KEY are not both set, so no app can subscribe. Run deno task setup");
    }
    found = await findAccount(settings, DID);
    const problem = keyProblem(found.document, await publicKeyOf(SIGNING_KEY));
    if (problem) throw new Error(problem);
    return "SIGNING_KEY matches the DID document";
  });
  const account = found;
  if (account) {
    yield await check("service entry", () => checkServiceEntry(settings, account.document));
    yield await check("declaration", () => checkDeclaration(settings, account));
  }
  yield await check("stream", () => {
    const endpoint = settings.NEXT_PUBLIC_LABELER_ENDPOINT ??
      (account && labelerEndpointOf(account.document));
    if (!endpoint) throw new Error("There is no public address to try. Set NEXT_PUBLIC_LABELER_ENDPOINT");
    return checkStream(endpoint, account?.document);
  });
}

async function check(name: string, find: () => string | Promise<string>): Promise<Check> {
  try {
    return { name, status: "ok", detail: await find() };
  } catch (error) {
    return { name, status: "fail", detail: describeError(error).replaceAll("\n", "; ") };
  }
}
