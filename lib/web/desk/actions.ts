/** Turns the desk's forms into commands. */
import { HttpError } from "@/lib/base/errors.ts";
import { readSettings } from "@/lib/config/load.ts";
import { RULE_SETTINGS, type Rules, type SettingTable } from "@/lib/config/settings.ts";
import type { Command } from "@/lib/engine/commands/commands.ts";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import { checkCutOffs } from "@/lib/labelers/contract/rubric.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { readInWorker } from "@/lib/service/main/long_reads.ts";
import type { Service } from "@/lib/service/main/service.ts";
import type { WithheldFilter } from "@/lib/store/decisions/withheld.ts";
import { identifyAll } from "@/lib/web/access/accounts.ts";
import type { ModeratorSession } from "@/lib/web/access/sessions.ts";
import { asRequested } from "@/lib/web/routing/mod.ts";

const { TEST_PDS_HOSTS, TEST_MARKER_WORDS, TEST_ALLOWED_WORDS } = RULE_SETTINGS;
/** The settings that a preview may try other values for. */
export const PREVIEW_SETTINGS: SettingTable = Object.assign(
  { TEST_PDS_HOSTS, TEST_MARKER_WORDS, TEST_ALLOWED_WORDS },
  ...RECORD_LABELERS.map(({ ruleSettings }) => ruleSettings),
);

export function previewFrom(service: Service, form: URLSearchParams): Promise<Preview> {
  return readInWorker("preview", { ...service.config, ...triedSettings(form) });
}

/** Returns the query that tells the next page what was done. */
export async function carryOut(
  service: Service,
  form: URLSearchParams,
  { actor, handle }: ModeratorSession,
): Promise<URLSearchParams> {
  const command = commandFrom(form);
  if (command.type === "mark") command.accounts = await identifyAll(service, command.accounts);
  const { released, rejected, marked, unmarked, gone, subjects, pinned } = await service.commands.run({
    ...command,
    by: actor,
    byHandle: handle,
  });
  const counts = { count: released ?? rejected ?? marked ?? unmarked, gone, subjects, pinned };
  return new URLSearchParams([
    ["done", command.type],
    ...Object.entries(counts).filter(([, count]) => count).map(([key, count]) => [key, `${count}`]),
  ]);
}

function commandFrom(form: URLSearchParams): Command {
  const field = (name: string): string => form.get(name)?.trim() ?? "";
  const [subject, tier, reason, expires] = [
    field("subject"),
    field("tier"),
    field("reason"),
    field("expires"),
  ];
  const answer = { id: Number(field("id")) || 0, reply: field("reply") };
  const type = field("action");
  switch (type) {
    case "pin":
      return { type, subject, tier, reason, expires };
    case "lift":
      return { type, subject };
    case "mark":
    case "unmark":
      return { type, accounts: field("accounts").split(/[\s,;]+/).filter(Boolean), reason };
    case "release":
    case "reject":
      return { type, ...chosenIn(form) };
    case "grant":
      return { type, ...answer, tier, reason, expires };
    case "decline":
    case "resolve":
      return { type, ...answer, resolution: field("resolution") };
    case "mute":
    case "unmute":
      return { type, account: field("account") };
    case "test-webhook":
      return { type };
    default:
      throw new HttpError(400, "The form names no known action");
  }
}

/** The value of `all` is the last arrival that the page had counted, so what came later is left alone. */
function chosenIn(form: URLSearchParams): Omit<WithheldFilter, "state"> & { skipsGone?: boolean } {
  const all = form.get("all");
  if (all !== null) {
    const [labeler, ruleId, reason] = ["labeler", "ruleId", "reason"].map((name) =>
      form.get(name) || undefined
    );
    return { labeler, ruleId, reason, upTo: /^\d+$/.test(all) ? Number(all) : undefined };
  }
  if (!form.has("id")) throw new HttpError(400, "Tick some entries first, or tick all of them");
  return { ids: form.getAll("id").map((id) => Number(id) || 0), skipsGone: true };
}

function triedSettings(form: URLSearchParams): object {
  return asRequested(() => {
    const tried = readSettings(PREVIEW_SETTINGS, Object.fromEntries(form));
    checkCutOffs(RECORD_LABELERS, tried as Rules);
    return tried;
  });
}
