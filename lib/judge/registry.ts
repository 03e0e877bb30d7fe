import { activityLabeler } from "@/lib/activity/labeler.ts";
import { orgLabeler } from "@/lib/org/labeler.ts";
import { splitUri } from "@/lib/source/events.ts";
import type { Labeler, LabelerName } from "./labeler.ts";

export const LABELERS: Record<LabelerName, Labeler> = {
  org: orgLabeler,
  activity: activityLabeler,
};

export function enabledLabelers(settings: { LABELERS: readonly LabelerName[] }): Labeler[] {
  return settings.LABELERS.map((name) => LABELERS[name]);
}

/** The labeler whose labels go on this DID or record URI. */
export function labelerOfUri(uri: string): Labeler | undefined {
  const { collection } = splitUri(uri);
  return collection
    ? Object.values(LABELERS).find(({ mainCollection }) => mainCollection === collection)
    : orgLabeler;
}
