import { activityLabeler } from "@/lib/labelers/activity/labeler.ts";
import { driftLabeler } from "@/lib/drift/rules/labeler.ts";
import { orgLabeler } from "@/lib/labelers/org/labeler.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Labeler, LabelerName } from "@/lib/labelers/contract/labeler.ts";

export const LABELERS: Record<LabelerName, Labeler> = {
  org: orgLabeler,
  activity: activityLabeler,
  drift: driftLabeler,
};

export function enabledLabelers(settings: { LABELERS: readonly LabelerName[] }): Labeler[] {
  return settings.LABELERS.map((name) => LABELERS[name]);
}

/** Those that keep whole records and score them against a rubric. */
export function recordLabelers(labelers: readonly Labeler[]): Labeler[] {
  return labelers.filter((labeler) => labeler !== driftLabeler);
}

/** The labeler whose labels go on this DID or record URI. */
export function labelerOfUri(uri: string): Labeler | undefined {
  const { collection } = splitUri(uri);
  return collection
    ? Object.values(LABELERS).find(({ collections }) => collections.includes(collection))
    : orgLabeler;
}
