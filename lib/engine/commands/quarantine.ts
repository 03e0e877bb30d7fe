import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { EngineContext } from "@/lib/engine/context/context.ts";
import { forgetChangesUpTo } from "@/lib/store/decisions/limits.ts";
import { storeRejection } from "@/lib/store/decisions/rejections.ts";
import { moveWithheld, NO_LABEL, withheldById } from "@/lib/store/decisions/withheld.ts";
import type { CommandOf } from "./command.ts";
import { readQuarantineFilter } from "./inputs.ts";
import { judgeSoon } from "./judge_soon.ts";
import { logAction } from "./log.ts";
import { switchedOff } from "./pins.ts";

export function review(context: EngineContext, command: CommandOf<"release" | "reject">): JsonObject {
  const { db } = context;
  const { type, ids, skipsGone } = command;
  const gone = ids?.filter((id) => withheldById(db, id)?.state !== "quarantine") ?? [];
  if (gone.length > 0 && !skipsGone) {
    throw new HttpError(404, `Not in quarantine, or replaced by a newer verdict: ${gone.join(", ")}`);
  }
  const state = type === "release" ? "released" : "rejected";
  const moved = moveWithheld(db, readQuarantineFilter(context, command), state);
  const stranded = moved.find(({ labeler }) => !context.labelers.some(({ name }) => name === labeler));
  if (stranded && type === "release") {
    throw new HttpError(
      409,
      `Nothing was released. ${switchedOff(stranded.labeler)}. Leave out or reject its changes`,
    );
  }
  for (const entry of type === "reject" ? moved : []) storeRejection(db, entry);
  // The operator has seen this wave, so it no longer counts against the next change.
  const waves = moved.filter(({ reason }) => reason === "mass-change").map(({ labeler }) => labeler);
  for (const labeler of new Set(waves)) forgetChangesUpTo(db, labeler, Number.MAX_SAFE_INTEGER);
  if (moved.length > 0) {
    const tiers = new Set(moved.map(({ tier }) => tier === NO_LABEL ? "no label" : tier));
    logAction(context, command, {
      subjects: moved.map(({ subject }) => subject),
      detail: `as ${[...tiers].join(", ")}`,
    });
  }
  judgeSoon(context, moved, "release");
  return { [state]: moved.length, ...gone.length > 0 && { gone: gone.length } };
}
