import { existsSync } from "node:fs";
import { print, printJson, table } from "@/cli/io/terminal.ts";
import { commandLine } from "@/lib/base/advice.ts";
import { describeError } from "@/lib/base/errors.ts";
import { readEnvironment } from "@/lib/config/env_file.ts";
import type { LoadedSettings } from "@/lib/config/load.ts";
import { loadSettings, settingWarnings } from "@/lib/operations/assembly/assembly.ts";
import { checkNamedPaths } from "@/lib/operations/import/named_paths.ts";
import { findAccount, type LabelerAccount } from "@/lib/operations/setup/account.ts";
import {
  checkDatabase,
  checkDeclaration,
  checkRelay,
  checkServiceEntry,
  checkSource,
  checkStream,
} from "@/lib/operations/setup/checks.ts";
import { probeJson } from "@/lib/operations/setup/probe.ts";
import { labelerEndpointOf } from "@/lib/protocol/labels/did_document.ts";
import { keyProblem } from "@/lib/protocol/labels/did_keys.ts";
import { publicKeyOf } from "@/lib/protocol/labels/signer.ts";
import { describeProblem, type Problem } from "@/lib/service/main/problems.ts";

interface Check {
  name: string;
  status: "ok" | "warn" | "fail";
  detail: string;
  /** Of a problem that the running service lists. */
  code?: string;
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
  let warnings: string[] = [];
  const validity = await check("settings", () => {
    warnings = settingWarnings();
    loaded = loadSettings(readEnvironment());
    return "All values are valid";
  });
  if (!loaded || warnings.length === 0) yield validity;
  for (const detail of warnings) yield { name: "settings", status: "warn", detail };
  if (!loaded) return;
  const settings = loaded;
  yield await check("database", () => {
    checkNamedPaths(settings, readEnvironment());
    return checkDatabase(settings);
  });
  yield await check("source", () => checkSource(settings));
  yield await check("relay", () => checkRelay(settings));

  let found: LabelerAccount | undefined;
  yield await check("key", async () => {
    const { DID, SIGNING_KEY } = settings;
    if (!DID || !SIGNING_KEY) {
      throw new Error(
        `DID and SIGNING_KEY are not both set, so no app can subscribe. Run ${commandLine("setup")}`,
      );
    }
    found = await findAccount(settings, DID);
    const problem = keyProblem(found.document, await publicKeyOf(SIGNING_KEY));
    if (problem) throw new Error(`${problem}. Run ${commandLine("setup")}`);
    return "SIGNING_KEY matches the DID document";
  });
  const account = found;
  if (account) {
    yield await check("service entry", () => checkServiceEntry(settings, account.document));
    yield await check("declaration", () => checkDeclaration(settings, account));
  }
  const endpoint = settings.NEXT_PUBLIC_LABELER_ENDPOINT ?? (account && labelerEndpointOf(account.document));
  yield await check("stream", () => {
    if (!endpoint) throw new Error("There is no public address to try. Set NEXT_PUBLIC_LABELER_ENDPOINT");
    return checkStream(endpoint, account?.document);
  });
  yield* await askService(settings, endpoint);
}

/** The running service's own list of problems, from this machine if it runs here and else from its public address. */
async function askService(
  { DID, DB_PATH, HOST, PORT }: LoadedSettings,
  endpoint: string | undefined,
): Promise<Check[]> {
  const host = HOST === "0.0.0.0" ? "127.0.0.1" : HOST.includes(":") ? `[${HOST}]` : HOST;
  for (const address of [PORT > 0 && existsSync(DB_PATH) && `http://${host}:${PORT}`, endpoint]) {
    const health = address ? await probeJson(`${address}/health`) : undefined;
    if (!Array.isArray(health?.diagnoses) || !(DID ? health.did === DID : health.isLocalIdentity)) continue;
    const problems: Problem[] = health.diagnoses;
    if (problems.length === 0) {
      return [{ name: "service", status: "ok", detail: `${address} lists no problem` }];
    }
    return problems.map((problem) => ({
      name: "service",
      status: problem.severity === "critical" ? "fail" : "warn",
      detail: `${describeProblem(problem)} (${problem.code})`,
      code: problem.code,
    }));
  }
  return [{
    name: "service",
    status: "warn",
    detail: `It does not answer, so its own problems were not read. Run ${commandLine("start")} first`,
  }];
}

async function check(name: string, find: () => string | Promise<string>): Promise<Check> {
  try {
    return { name, status: "ok", detail: await find() };
  } catch (error) {
    return { name, status: "fail", detail: describeError(error).replaceAll("\n", "; ") };
  }
}
