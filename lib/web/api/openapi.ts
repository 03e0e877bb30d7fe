/** The OpenAPI description of the REST routes. A test holds it against real answers. */
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json.ts";
import { VERSION } from "@/lib/base/version.ts";
import { PinInput, ResolutionInput, ReviewInput } from "./admin_inputs.ts";
import { MAX_LIMIT } from "./recent.ts";

const { string, int, number, boolean, array, record, looseObject: object } = z;
const time = z.iso.datetime();
const counts = record(string(), int());
const anyObject = object({});

const Finding = object({ code: string(), field: string(), text: string(), message: string() });
const Advice = object({ key: string(), points: int(), text: string() });
const scored = {
  score: int(),
  tier: string(),
  breakdown: counts,
  testSignals: array(string()),
  validationNotes: array(string()),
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
const label = {
  ver: z.literal(1),
  src: string(),
  uri: string(),
  val: string(),
  neg: boolean().optional(),
  cts: string(),
  exp: string().optional(),
};
const Cluster = object({
  id: int(),
  kind: string(),
  posts: int(),
  reposts: int(),
  authors: int(),
  sample: string().nullable(),
  curve: object({ start: time, binHours: number(), counts: array(int().nullable()) }),
  burst: object({ score: number() }).nullable(),
  halfLife: object({ halfLife: number(), low: number(), high: number().nullable() }).nullable(),
});
const Checks = object({
  verdict: string(),
  checks: array(object({ name: string(), status: string(), detail: string() })),
});

interface Operation {
  summary: string;
  query?: Record<string, string>;
  body?: z.ZodType;
  answer: z.ZodType;
  isAdmin?: boolean;
}

const labeler = "An enabled labeler; the first by default";
const limit = "1 to 500; 50 by default";

const OPERATIONS: Record<string, Operation> = {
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
      tier: "A label value",
      q: "Part of a name, handle, DID or URI",
      hf: "true keeps classified rows only",
    },
    answer: object({
      total: int(),
      activities: array(object({
        id: int(),
        did: string(),
        rkey: string(),
        uri: string(),
        displayName: string().optional(),
        title: string().optional(),
        ...scored,
        labeledAt: time,
        hfLabel: string().nullable(),
        hfScore: number().nullable(),
      })),
    }),
  },
  "get /api/subjects/{subject}": {
    summary: "A subject's verdict, advice and history",
    answer: Explanation.extend({
      override: object({ tier: string(), reason: string(), expiresAt: time.nullable() }).nullable(),
      history: array(
        object({
          receiptId: int(),
          decidedAt: time,
          cause: string(),
          status: string(),
          tier: string().nullable(),
        }),
      ),
    }),
  },
  "get /api/receipts/{id}": {
    summary: "A receipt with all that is needed to check it",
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
  "get /api/clusters": {
    summary: "The claims that are spreading",
    query: { hours: "1 to 336; 24 by default", binHours: "1 to 24", limit: "1 to 50; 20 by default" },
    answer: object({
      generatedAt: time,
      platformHealth: object({ status: string(), gated: boolean() }),
      events: counts,
      clusters: array(Cluster),
    }),
  },
  "get /api/clusters/{id}": {
    summary: "One claim with its variants and its correction",
    answer: Cluster.extend({
      related: array(object({ id: int(), posts: int() })),
      correction: object({ cluster: int(), bin: int() }).nullable(),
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
  "get /recent-decisions": {
    summary: "The newest receipts",
    isAdmin: true,
    query: { limit, rule_id: "A tier, a drift rule, or override" },
    answer: object({
      decisions: array(object({ decision_id: string(), subject_uri: string(), status: string() })),
    }),
  },
  "get /quarantine/recent": {
    summary: "Quarantine, in Driftwatch's shape",
    isAdmin: true,
    query: { limit },
    answer: object({ quarantined: array(object({ emit_id: string() })) }),
  },
  "get /strain/top": {
    summary: "Authors by number of posts",
    isAdmin: true,
    query: { limit: "1 to 500; 10 by default" },
    answer: array(object({ author: string(), count: int() })),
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

export function openApiDocument(site: string): JsonObject {
  const json = (schema: z.ZodType): JsonObject => ({
    content: { "application/json": { schema: { ...z.toJSONSchema(schema), $schema: undefined } } },
  });
  const paths: Record<string, JsonObject> = {};
  for (const [route, { summary, query = {}, body, answer, isAdmin }] of Object.entries(OPERATIONS)) {
    const [method = "", path = ""] = route.split(" ");
    const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: "path", required: true }));
    const inQuery = Object.entries(query).map(([name, description]) => ({ name, in: "query", description }));
    (paths[path] ??= {})[method] = {
      summary,
      parameters: [...inPath, ...inQuery].map((parameter) => ({ ...parameter, schema: { type: "string" } })),
      requestBody: body && json(body),
      security: isAdmin ? [{ adminToken: [] }] : [],
      responses: {
        200: { description: "Success", ...json(answer) },
        default: { description: "Refused", ...json(object({ error: string() })) },
      },
    };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Assay", version: VERSION },
    servers: [{ url: site }],
    components: { securitySchemes: { adminToken: { type: "http", scheme: "bearer" } } },
    paths,
  };
}
