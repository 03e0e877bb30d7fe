import { z } from "zod";
import { anyObject, limit, type Operation, time } from "./operation.ts";

const { string, int, boolean, array, looseObject: object } = z;

const label = {
  ver: z.literal(1),
  src: string(),
  uri: string(),
  val: string(),
  neg: boolean().optional(),
  cts: string(),
  exp: string().optional(),
};

export const LEDGER_ROUTES: Record<string, Operation> = {
  "get /api/receipts/{id}": {
    summary: "A receipt with all that is needed to check it",
    query: { subject: "Its subject, which must be named if that is unlisted" },
    answer: object({
      receipt: object({
        id: int(),
        previous: string().nullable(),
        subject: string(),
        ruleVersion: int(),
        labels: array(object({ ...label, seq: int() })),
      }),
      hash: string(),
      signature: string(),
      signingKey: string(),
      inputs: anyObject.nullable(),
      config: anyObject,
      labels: array(object({ ...label, sig: object({ $bytes: string() }) })),
    }),
  },
  "get /api/ledger/head": {
    summary: "The newest receipt's signed hash",
    answer: object({
      did: string(),
      id: int(),
      hash: string().nullable(),
      signature: string().nullable(),
      signingKey: string(),
      link: string().nullable(),
      linkSignature: string().nullable(),
      servedAt: time,
    }),
  },
  "get /api/ledger/entries": {
    summary: "Every entry's hash and public link, oldest first",
    query: { after: "The id to go on from; 0 by default", limit: "1 to 1000; 1000 by default" },
    answer: object({
      entries: array(object({
        id: int(),
        hash: string(),
        note: object({ kind: z.enum(["key", "restore", "retire", "vouch"]), at: time }).nullable(),
        link: string(),
      })),
    }),
  },
  "get /recent-decisions": {
    summary: "The newest receipts",
    isAdmin: true,
    query: { limit, rule_id: "A tier, a rule, or override" },
    answer: object({
      decisions: array(object({ decision_id: string(), subject_uri: string(), status: string() })),
    }),
  },
};
