import { z } from "zod";
import { counts, type Operation } from "./operation.ts";

const { string, int, boolean, array, looseObject: object } = z;

const problemFields = {
  problems: array(string()),
  diagnoses: array(
    object({ code: string(), severity: z.enum(["critical", "warning"]), message: string(), fix: string() }),
  ),
};

const Checks = object({
  ...problemFields,
  verdict: string(),
  checks: array(object({ name: string(), status: string(), detail: string() })),
});

export const HEALTH_ROUTES: Record<string, Operation> = {
  "get /health": {
    summary: "Liveness",
    answer: object({ status: z.literal("ok"), ready: boolean(), labelSeq: int(), ...problemFields }),
  },
  "get /health/extended": {
    summary: "Problems, source, lag, queues and disk",
    answer: object({ status: z.enum(["ok", "degraded"]), ...problemFields, queues: counts }),
  },
  "get /health/preflight": { summary: "Whether the service is fit to run; 503 if not", answer: Checks },
  "get /health/bake": { summary: "Whether its figures can be trusted yet", answer: Checks },
};
