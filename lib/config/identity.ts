import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { commandLine } from "@/lib/base/advice.ts";
import * as parse from "./parsers.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { writePrivateFile } from "@/lib/base/files.ts";
import type { Settings } from "./settings.ts";

export interface Identity {
  DID: string;
  SIGNING_KEY: string;
  /** Made here for want of an account. Nobody on the network subscribes to it. */
  isLocalIdentity: boolean;
}

export function newSigningKey(): string {
  return parse.signingKey.safeParse(randomBytes(32).toString("hex")).data ?? newSigningKey();
}

export function localIdentityPath(databasePath: string): string {
  return join(dirname(databasePath), "local-identity.json");
}

export function identityFor(settings: Settings & { DB_PATH: string }): Identity {
  const { DID, SIGNING_KEY } = settings;
  if (DID && SIGNING_KEY) return { DID, SIGNING_KEY, isLocalIdentity: false };
  if (DID || SIGNING_KEY) {
    const [missing, given] = DID ? ["SIGNING_KEY", "DID"] : ["DID", "SIGNING_KEY"];
    throw new UserError(
      `${missing} is not set, but ${given} is. Set both, as ${commandLine("setup")} does, or neither`,
    );
  }
  const path = localIdentityPath(settings.DB_PATH);
  try {
    if (!existsSync(path)) {
      const { host } = new URL(settings.NEXT_PUBLIC_LABELER_ENDPOINT ?? `http://localhost:${settings.PORT}`);
      writePrivateFile(
        path,
        JSON.stringify({ did: `did:web:${encodeURIComponent(host)}`, key: newSigningKey() }),
      );
    }
    const { did, key } = JSON.parse(Deno.readTextFileSync(path));
    return { DID: parse.did.parse(did), SIGNING_KEY: parse.signingKey.parse(key), isLocalIdentity: true };
  } catch (error) {
    const reason = error instanceof SyntaxError ? "it is not JSON" : describeError(error);
    throw new UserError(
      `Cannot keep the local identity in ${path}: ${reason}. Remove the file, or change DB_PATH`,
    );
  }
}
