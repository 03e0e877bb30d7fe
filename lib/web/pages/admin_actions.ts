/** Turns the admin page's forms into commands. */
import { HttpError, UserError } from "@/lib/base/errors.ts";
import { readSettings } from "@/lib/config/load.ts";
import { RULE_SETTINGS, type Rules, type SettingTable } from "@/lib/config/settings.ts";
import type { Command } from "@/lib/engine/commands/commands.ts";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import { checkCutOffs } from "@/lib/labelers/contract/rubric.ts";
import { RECORD_LABELERS } from "@/lib/labelers/registry.ts";
import { readInWorker } from "@/lib/service/main/long_reads.ts";
import type { Service } from "@/lib/service/main/service.ts";

const { TEST_PDS_HOSTS, TEST_MARKER_WORDS, TEST_ALLOWED_WORDS } = RULE_SETTINGS;
/** The settings that a preview may try other values for. */
export const PREVIEW_SETTINGS: SettingTable = Object.assign(
  { TEST_PDS_HOSTS, TEST_MARKER_WORDS, TEST_ALLOWED_WORDS },
  ...RECORD_LABELERS.map(({ ruleSettings }) => ruleSettings),
);

export const DONE: ReadonlyMap<string, string> = new Map([
  ["pin", "The tier is pinned."],
  ["lift", "The pin is lifted."],
  ["release", "Released. Any verdict that had gone stale was judged again instead."],
  ["reject", "Rejected. The published label stays."],
  ["resolve", "The report is resolved."],
]);

export interface ActionOutcome {
  preview?: Preview;
}

export async function carryOut(service: Service, form: URLSearchParams): Promise<ActionOutcome> {
  if (form.get("action") === "preview") {
    return { preview: await readInWorker("preview", { ...service.config, ...triedSettings(form) }) };
  }
  await service.commands.run(commandFrom(form));
  return {};
}

function commandFrom(form: URLSearchParams): Command {
  const field = (name: string): string => form.get(name)?.trim() ?? "";
  const type = field("action");
  switch (type) {
    case "pin":
      return {
        type,
        subject: field("subject"),
        tier: field("tier"),
        reason: field("reason"),
        expires: field("expires"),
      };
    case "lift":
      return { type, subject: field("subject") };
    case "release":
    case "reject":
      if (!form.has("all") && !form.has("id")) {
        throw new HttpError(400, "Tick the entries first, or tick everything in quarantine");
      }
      return { type, ids: form.has("all") ? undefined : form.getAll("id").map((id) => Number(id) || 0) };
    case "resolve":
      return { type, id: Number(field("id")) || 0, resolution: field("resolution") };
    default:
      throw new HttpError(400, "The form names no known action");
  }
}

function triedSettings(form: URLSearchParams): object {
  try {
    const tried = readSettings(PREVIEW_SETTINGS, Object.fromEntries(form));
    checkCutOffs(RECORD_LABELERS, tried as Rules);
    return tried;
  } catch (error) {
    throw error instanceof UserError ? new HttpError(400, error.message) : error;
  }
}
