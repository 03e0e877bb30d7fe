import { z } from "zod";
import { PinInput, ResolutionInput, ReviewInput } from "@/lib/web/api/admin_inputs.ts";
import { counts, limit, type Operation } from "./operation.ts";

const { string, int, array, looseObject: object } = z;

export const ADMIN_ROUTES: Record<string, Operation> = {
  "get /quarantine/recent": {
    summary: "Quarantine, in Driftwatch's shape",
    isAdmin: true,
    query: { limit },
    answer: object({ quarantined: array(object({ emit_id: string() })) }),
  },
  "get /api/admin/quarantine": {
    summary: "Withheld decisions",
    isAdmin: true,
    query: { limit },
    answer: object({ total: int(), quarantined: array(object({ id: int(), subject: string() })) }),
  },
  "post /api/admin/quarantine": {
    summary: "Releases or rejects",
    isAdmin: true,
    body: ReviewInput,
    answer: counts,
  },
  "post /api/admin/overrides": {
    summary: "Pins a tier",
    isAdmin: true,
    body: PinInput,
    answer: object({ subject: string(), tier: string().nullable() }),
  },
  "get /api/admin/overrides": {
    summary: "The pins in force",
    isAdmin: true,
    query: { limit },
    answer: object({ overrides: array(object({ subject: string(), tier: string() })) }),
  },
  "delete /api/admin/overrides": {
    summary: "Lifts a pin",
    isAdmin: true,
    query: { subject: "A DID or record URI" },
    answer: object({ subject: string(), tier: string().nullable() }),
  },
  "get /api/admin/reports": {
    summary: "Open reports and appeals",
    isAdmin: true,
    query: { limit, all: "true adds resolved ones" },
    answer: object({ reports: array(object({ id: int(), reason: string() })) }),
  },
  "post /api/admin/reports": {
    summary: "Resolves a report",
    isAdmin: true,
    body: ResolutionInput,
    answer: object({ resolved: int() }),
  },
};
