import { orgLabeler } from "@/lib/org/labeler.ts";
import type { Labeler, LabelerName } from "./labeler.ts";

export const LABELERS: Record<LabelerName, Labeler> = {
  org: orgLabeler,
};

export function enabledLabelers(settings: { LABELERS: readonly LabelerName[] }): Labeler[] {
  return settings.LABELERS.map((name) => LABELERS[name]);
}
