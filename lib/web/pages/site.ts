import type { Settings } from "@/lib/config/settings.ts";

/** The address by which others reach this service. */
export function siteUrl(settings: Settings, requested: URL): string {
  return settings.NEXT_PUBLIC_SITE_URL ?? settings.NEXT_PUBLIC_LABELER_ENDPOINT ?? requested.origin;
}
