import { z } from "zod";
import { WatchFields } from "@/lib/drift/watch/commands.ts";
import { counts, type Operation, time } from "./operation.ts";

const { string, int, number, boolean, array, looseObject: object } = z;

const series = array(int().nullable());
const WINDOW = {
  until: "the window's end, as a time; now by default",
  binHours: "1 to 168; by default 1, or more for a long window",
  binMinutes: "5 or more, in place of binHours",
};

const Correction = object({
  kind: string(),
  cluster: int().nullable(),
  watch: int().nullable(),
  at: time,
  bin: int(),
});
const Watch = object({ id: int(), text: string(), url: string().nullable(), checkedAt: time.nullable() });

const Cluster = object({
  id: int(),
  kind: string(),
  posts: int(),
  reposts: int(),
  authors: int(),
  sample: string().nullable(),
  curve: object({ start: time, binHours: number(), counts: series, reposts: series }),
  peakBurst: object({ score: number(), bin: int() }).nullable(),
  burst: object({ score: number() }).nullable(),
  halfLife: object({ halfLife: number(), low: number(), high: number().nullable() }).nullable(),
});

export const CLAIM_ROUTES: Record<string, Operation> = {
  "get /api/clusters": {
    summary: "The claims that are spreading",
    query: {
      q: "words or a link to search for",
      sort: "volume, burst or peak",
      hours: "the window's length; 24 by default, or all of an archive",
      ...WINDOW,
      limit: "1 to 50; 20 by default",
      format: "csv for the clusters, or curves-csv for their curves",
    },
    answer: object({
      generatedAt: time,
      platformHealth: object({ status: string(), gated: boolean() }),
      events: counts,
      clusters: array(Cluster),
    }),
  },
  "get /api/clusters/{id}": {
    summary: "One claim with its wordings, variants and corrections",
    query: {
      hours: "the window's length; the claim's life by default",
      ...WINDOW,
      format: "csv for its curve",
    },
    answer: Cluster.extend({
      related: array(object({ id: int(), posts: int() })),
      wordings: array(object({ text: string(), posts: int(), firstSeen: time, counts: series })),
      watches: array(Watch.extend({ score: number() })),
      corrections: array(Correction),
      correction: Correction.nullable(),
    }),
  },
  "get /api/admin/clusters/{id}/posts": {
    summary: "The URIs of a claim's posts and reposts",
    isAdmin: true,
    query: { limit: "1 to 1000; 100 by default", cursor: "from the page before" },
    answer: object({
      posts: array(object({ uri: string(), observedAt: time, isRepost: boolean() })),
      cursor: int().nullable(),
    }),
  },
  "post /api/admin/watches": {
    summary: "Watch a claim. The body may also be a list of up to 200, or ClaimReview markup",
    isAdmin: true,
    body: WatchFields,
    answer: object({ ids: array(int()), added: int() }),
  },
  "delete /api/admin/watches": {
    summary: "Stop watching a claim",
    isAdmin: true,
    query: { id: "the watch" },
    answer: object({ removed: int() }),
  },
  "get /api/watches": {
    summary: "The watched claims, with their matching clusters ranked",
    query: {
      id: "one watch, with all its matches",
      limit: "1 to 100; 20 by default",
      offset: "how many to skip",
    },
    answer: object({
      total: int(),
      watches: array(
        Watch.extend({
          matches: array(object({ id: int(), score: number(), opposes: boolean(), posts: int() })),
        }),
      ),
    }),
  },
  "get /strain/top": {
    summary: "Authors by number of posts",
    isAdmin: true,
    query: { limit: "1 to 500; 10 by default" },
    answer: array(object({ author: string(), count: int() })),
  },
};
