import { z } from "zod";
import { counts, type Operation } from "./operation.ts";

const { string, int, boolean, array, looseObject: object } = z;

const Checks = object({
  verdict: string(),
  checks: array(object({ name: string(), status: string(), detail: string() })),
});

export const HEALTH_ROUTES: Record<string, Operation> = {
  "get /health": {
    summary: "Liveness",
    answer: object({ status: z.literal("ok"), ready: boolean(), labelSeq: int() }),
  },
  "get /health/extended": {
    summary: "Source, lag, queues and disk",
    answer: object({ status: z.enum(["ok", "degraded"]), problems: array(string()), queues: counts }),
  },
  "get /health/preflight": { summary: "Whether the service is fit to run; 503 if not", answer: Checks },
  "get /health/bake": { summary: "Whether its figures can be trusted yet", answer: Checks },
};
