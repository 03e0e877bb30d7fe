import { z } from "zod";
import { counts, type Operation, time } from "./operation.ts";

const { string, int, number, boolean, array, looseObject: object } = z;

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

export const CLAIM_ROUTES: Record<string, Operation> = {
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
  "get /strain/top": {
    summary: "Authors by number of posts",
    isAdmin: true,
    query: { limit: "1 to 500; 10 by default" },
    answer: array(object({ author: string(), count: int() })),
  },
};
