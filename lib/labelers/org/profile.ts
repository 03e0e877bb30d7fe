import type { JsonObject } from "@/lib/base/json.ts";
import type { UrlRules } from "@/lib/base/urls.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";
import { formatNotes } from "./format.ts";

export const PROFILE = "app.certified.actor.profile";
/** The profile's earlier name, which counts when an account has no current one. */
export const LEGACY_PROFILE = "app.certified.profile";

export interface Profile {
  displayName: string;
  description: string;
  website: string;
  hasAvatar: boolean;
  hasBanner: boolean;
  notes: Finding[];
}

export function readProfile(record: JsonObject | undefined, rules: UrlRules): Profile {
  const read = new FieldReader();
  return {
    displayName: read.line("displayName", record?.displayName),
    description: read.line("description", record?.description),
    website: read.address("website", record?.website),
    hasAvatar: read.picture("avatar", record?.avatar, rules),
    hasBanner: read.picture("banner", record?.banner, rules),
    notes: record && read.malformed.length === 0 ? formatNotes("profile", record) : read.malformed,
  };
}
