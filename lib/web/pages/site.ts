import { configuredSite, type Settings } from "@/lib/config/settings.ts";

/** The address by which others reach this service. */
export function siteUrl(settings: Settings, requested: URL): string {
  return configuredSite(settings) ?? requested.origin;
}

/** Where the operator's way of being reached leads, unless it is plain words. */
export function contactHref(contact: string): string | undefined {
  if (/^(https?:\/\/|mailto:)\S+$/i.test(contact)) return contact;
  if (/^[^@\s:]+@[^@\s]+\.[^@\s]+$/.test(contact)) return `mailto:${contact}`;
  if (/^@[\w-]+(\.[\w-]+)+$/.test(contact)) return `https://bsky.app/profile/${contact.slice(1)}`;
  return undefined;
}

export function siteDescription({ LABELER_DESCRIPTION }: Settings): string {
  return LABELER_DESCRIPTION ??
    "This labeler reads records published on AT Protocol, and labels how complete they are and which look like tests. Every label is signed and explained.";
}
