/** Deciding: a pure function from the verdict, the operator's word, the gate and the labels that are out, to the changes. */
import type { EmitMode } from "@/lib/labelers/contract/catalog.ts";
import type { UnsignedLabel } from "@/lib/protocol/labels/label.ts";
import type { Withheld, WithheldState } from "@/lib/store/decisions/withheld.ts";
import type { Knowledge } from "./knowledge.ts";
import { activeLabels, labelChanges, type LabelsOut, type Wanted } from "./label_changes.ts";

export interface Matter {
  knowledge: Knowledge;
  /** What the verdict asks for, or the pin. It has no values when there is nothing to label. */
  wanted: Wanted;
  /** The published tier, which stays while a change is held. */
  standing: Wanted | undefined;
  out: LabelsOut;
  operator: {
    /** `ended`: the standing label rests on a pin that has run out or been lifted. */
    pin: "in force" | "ended" | undefined;
    /** If what is wanted has been rejected: why it had been held. */
    rejected: string | undefined;
  };
  gate: {
    mode: EmitMode;
    /** How this same change is held already. */
    held: Pick<Withheld, "state" | "reason"> | undefined;
    /** These two cost a count, and so are asked last. */
    mayJoinWave(): boolean;
    spentBudget(): string | undefined;
  };
  now: number;
}

export interface Hold {
  state: Extract<WithheldState, "detect-only" | "quarantine" | "rejected" | "staged">;
  reason: string;
}

/** `publish` needs no leave. `pass` has it from the gate, and counts toward its limits. `wait` leaves all as it is. */
export type Action = "wait" | "publish" | "pass" | Hold;

export interface Outcome {
  action: Action;
  labels: UnsignedLabel[];
  /** It takes back a label that the rules had given. */
  replaces: boolean;
  /** If it is held, the published tier stays. */
  keepsStanding: boolean;
}

const NOTHING: Wanted = { values: [], uris: [] };

export function decide(matter: Matter): Outcome {
  const { wanted, standing, out, operator, now } = matter;
  const changes = labelChanges({ ...out, unsureUris: [] }, wanted, now);
  const isOut = activeLabels(out, now).length > 0;
  const keepsStanding = standing !== undefined && isOut && operator.pin !== "ended";
  const replaces = keepsStanding && changes.some(({ neg }) => neg);
  const action = actionFor(matter, { isOut, replaces, isChange: changes.length > 0 });
  const labels = action === "wait"
    ? []
    : typeof action === "string"
    ? labelChanges(out, wanted, now)
    : labelsWhileHeld(matter, keepsStanding, action);
  return { action, labels, replaces, keepsStanding };
}

/** The first line that applies. */
function actionFor(
  {
    knowledge,
    wanted,
    standing,
    out,
    operator: { pin, rejected },
    gate: { mode, held, mayJoinWave, spentBudget },
  }: Matter,
  { isOut, isChange, replaces }: { isOut: boolean; isChange: boolean; replaces: boolean },
): Action {
  const isWithdrawal = wanted.values.length === 0;
  if (knowledge === "unsure" && (isOut || out.unsureUris.length > 0) && pin !== "ended") return "wait";
  if (knowledge === "deleted" || pin === "in force") return "publish";
  if (!isChange && (isWithdrawal || standing || rejected === undefined)) return "publish";
  if (isWithdrawal && pin === "ended") return "publish";
  if (rejected !== undefined) return { state: "rejected", reason: rejected };
  if (held?.state === "released") return "publish";
  if (held?.state === "tripped") return { state: "quarantine", reason: "mass-change" };
  if (held?.state === "quarantine" && held.reason !== "emit-mode") {
    return { state: "quarantine", reason: held.reason };
  }
  if (mode !== "emit" && !isWithdrawal) return { state: mode, reason: "emit-mode" };
  if (replaces && held?.state !== "cleared" && (held?.state === "staged" || mayJoinWave())) {
    return { state: "staged", reason: "wave" };
  }
  // What a mode had held back goes out whole when the mode is changed.
  if (held?.reason === "emit-mode" && !replaces) return "publish";
  const budget = held?.reason === "emit-mode" ? undefined : spentBudget();
  return budget ? { state: "quarantine", reason: budget } : "pass";
}

/**
 * A pin that has ended goes even if its successor must wait, and what a restore left unsure is stated afresh. A mark
 * that is no longer earned goes too, unless it is one of a wave.
 */
function labelsWhileHeld(
  { standing, wanted, out, now }: Matter,
  keepsStanding: boolean,
  { state, reason }: Hold,
): UnsignedLabel[] {
  if (!standing || !keepsStanding) return labelChanges(out, NOTHING, now);
  const isWave = state === "staged" || reason === "mass-change";
  const marks = activeLabels(out, now).map(({ val }) => val).filter((val) => out.marks?.includes(val));
  const kept = marks.filter((val) => isWave || wanted.values.includes(val));
  return labelChanges(out, { ...standing, values: [...new Set([...standing.values, ...kept])] }, now)
    .filter(({ uri, val, neg }) => out.unsureUris.includes(uri) || (neg && marks.includes(val)));
}
