import pLimit from "p-limit";
import { HttpError } from "@/lib/base/errors.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { checkAccountCount } from "@/lib/engine/commands/test_marks.ts";
import { readReference } from "@/lib/protocol/events/reference.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { readAccount } from "@/lib/store/facts/accounts.ts";
import { resolveReference } from "@/lib/store/facts/references.ts";
import type { Identified } from "./sessions.ts";

const LOOKUPS_AT_ONCE = 16;

/** The account that someone means, even one that has no record here. Its handle must hold both ways. */
export async function identify({ db, jobs }: Service, given: string): Promise<Identified> {
  const account = readReference(given)?.account;
  if (!account) {
    throw new HttpError(
      400,
      `"${excerpt(given, 60)}" is not a handle or a DID. A handle looks like name.example.org`,
    );
  }
  const known = resolveReference(db, account);
  const { status, handle } = readAccount(db, known ?? "");
  // The stored handle of a hidden account is not for a stranger to learn.
  if (known && (status === "active" || known === account)) {
    return { did: known, handle: status === "active" ? handle ?? undefined : undefined };
  }

  const found = await jobs.run("handle", { handle: account });
  if ("error" in found) {
    throw new HttpError(424, `@${account} could not be looked up just now. Try again, or give its DID`);
  }
  const identity = found.pointsAt && await jobs.run("pds", { did: found.pointsAt });
  if (identity && "url" in identity && identity.handle === account) {
    return { did: identity.did, handle: account };
  }
  throw new HttpError(404, `No account has the handle @${account}. Check the spelling, or give its DID`);
}

/** For moderators. The handles are kept, so that the desk can show an account by the name that it was given under. */
export async function identifyAll(service: Service, accounts: string[]): Promise<string[]> {
  checkAccountCount(accounts);
  const found = await pLimit(LOOKUPS_AT_ONCE).map(accounts, (given) => identify(service, given));
  const lookedUp = found.flatMap(({ did, handle }) =>
    handle && handle !== readAccount(service.db, did).handle ? { did, handle } : []
  );
  if (lookedUp.length > 0) await service.commands.run({ type: "identified", accounts: lookedUp });
  return found.map(({ did }) => did);
}

export function nameOf({ did, handle }: { did: string; handle?: string | null }): string {
  return handle ? `@${handle}` : did;
}
