import { z } from "zod";
import { MAX_LIMIT } from "@/lib/web/api/recent.ts";
import { anyObject, counts, type Operation, time } from "./operation.ts";

const { string, int, number, array, looseObject: object } = z;

const Finding = object({ code: string(), field: string(), text: string(), message: string() });
const Advice = object({ key: string(), points: int(), text: string() });
const proof = z.enum(["handle", "well-known", "dns", "rel-me"]).nullable();
const scored = {
  score: int(),
  tier: string(),
  breakdown: counts,
  testSignals: array(string()),
  validationNotes: array(string()),
  isImitation: z.boolean(),
};
const Explanation = object({
  labeler: string(),
  subject: string(),
  name: string(),
  ...scored,
  signals: array(Finding),
  notes: array(Finding),
  advice: array(Advice),
  nextTier: object({ tier: string(), pointsNeeded: int(), steps: array(Advice) }).nullable(),
});

const labeler = "An enabled labeler; the first by default";

export const SUBJECT_ROUTES: Record<string, Operation> = {
  "get /api/stats": {
    summary: "Counts by tier",
    query: { labeler },
    answer: object({
      stats: object({
        total: int(),
        byTier: counts,
        last24h: int(),
        last7d: int(),
        hfCoverage: object({ classified: int(), pending: int(), total: int() }),
      }),
    }),
  },
  "get /api/recent": {
    summary: "Published verdicts, newest first",
    query: {
      labeler,
      limit: `1 to ${MAX_LIMIT}; 20 by default`,
      offset: "Rows to skip",
      tier: "A label value, or all. Any other matches nothing",
      q: "Words or parts of words in any order, a handle, a profile link, a website, a DID or a URI",
      hf: "true keeps classified rows only",
      verified: "true keeps organizations that have proved their website only",
    },
    answer: object({
      total: int(),
      isPartial: z.boolean().optional(),
      activities: array(object({
        id: int(),
        did: string(),
        rkey: string(),
        uri: string(),
        displayName: string().optional(),
        title: string().optional(),
        handle: string().nullable(),
        website: string().nullable(),
        proof,
        ...scored,
        labeledAt: time,
        hfLabel: string().nullable(),
        hfScore: number().nullable(),
      })),
    }),
  },
  "get /api/subjects/{subject}": {
    summary: "A subject's verdict, advice and history. A handle can stand for a DID",
    answer: Explanation.extend({
      handle: string().nullable(),
      website: string().nullable(),
      proof,
      provedSite: string().nullable(),
      judgedValues: z.record(string(), string()),
      override: object({ tier: string(), reason: string(), expiresAt: time.nullable() }).nullable(),
      history: array(
        object({
          receiptId: int(),
          decidedAt: time,
          cause: string(),
          status: string(),
          canOpen: z.boolean(),
          tier: string().nullable(),
        }),
      ),
    }),
  },
  "post /api/score": {
    summary: "Scores records without storing them. JSON Lines is accepted too",
    body: z.union([anyObject, array(anyObject)]),
    answer: object({
      results: array(Explanation),
      problems: array(object({ line: int(), message: string() })),
      unscored: array(string()),
    }),
  },
  "get /labels/{subject}": {
    summary: "The labels that a subject has had",
    answer: object({
      subject_uri: string(),
      labels: array(
        object({ labeler_did: string(), label: string(), ctime: string(), expired_at: string().nullable() }),
      ),
    }),
  },
};
