import type { JsonObject } from "@/lib/base/json.ts";
import { FieldReader } from "@/lib/labelers/contract/fields.ts";
import type { Finding } from "@/lib/labelers/contract/labeler.ts";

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

export function readProfile(record: JsonObject | undefined): Profile {
  const read = new FieldReader();
  return {
    displayName: read.line("displayName", record?.displayName),
    description: read.line("description", record?.description),
    website: read.line("website", record?.website),
    hasAvatar: read.picture("avatar", record?.avatar),
    hasBanner: read.picture("banner", record?.banner),
    notes: record ? read.notes(PROFILE, record) : [],
  };
}
