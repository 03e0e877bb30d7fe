/** Measures clustering through the same code as the service. */
import { GramIndex, gramsOf } from "@/lib/drift/language/grams.ts";
import { readClaim } from "./claim.ts";
import { Clusterer } from "./clusterer.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { mutate, MUTATION_NAMES, type MutationName } from "./mutations.ts";

/** Two texts, with label 1 if they make the same claim. */
export interface LabelledPair {
  a: string;
  b: string;
  label: number;
}

export interface PairScores {
  pairs: number;
  precision: number;
  recall: number;
  f1: number;
}

export type FlipRates = Record<MutationName, number>;

export interface Evaluation extends PairScores {
  texts: number;
  gated: number;
  clusters: number;
  flipRates: FlipRates;
  rankedFirst: number;
  merges: MergeRates;
}

/** The shares of stories whose first text lands in the cluster of an earlier story's. */
export interface MergeRates {
  stories: number;
  /** With only those texts posted, as when a list of distinct claims is clustered. */
  alone: number;
  /** With every text posted, so that rewordings can bridge two stories. */
  amongAll: number;
}

/** Streams each distinct text once, in order of first appearance. A gated text matches nothing. */
export function evaluateClaims(
  pairs: LabelledPair[],
  config: ClaimConfig = DEFAULT_CLAIM_CONFIG,
): Evaluation {
  const texts = textsOf(pairs);
  const clusters = clusterTexts(texts, config);
  const clusterOf = byText(texts, clusters);
  const leads = leadsOf(pairs);
  const merged = (clustered: typeof clusterOf): number =>
    scoreGroups(leads.map((text) => [text]), clustered).collisions;
  return {
    ...scorePairs(pairs, clusterOf),
    texts: texts.length,
    gated: clusters.filter((cluster) => cluster === null).length,
    clusters: new Set(clusters.filter((cluster) => cluster !== null)).size,
    flipRates: measureFlips(texts, config),
    rankedFirst: measureRanking(pairs),
    merges: {
      stories: leads.length,
      alone: merged(byText(leads, clusterTexts(leads, config))),
      amongAll: merged(clusterOf),
    },
  };
}

function byText(texts: string[], clusters: (number | null)[]): Map<string, number | null> {
  return new Map(texts.map((text, at) => [text, clusters[at] ?? null]));
}

/** The first text of each story. A story is all the texts that pairs connect, whatever their labels. */
function leadsOf(pairs: LabelledPair[]): string[] {
  const joinedTo = new Map<string, string>();
  const storyOf = (text: string): string => {
    while (joinedTo.has(text)) text = joinedTo.get(text)!;
    return text;
  };
  for (const { a, b } of pairs) if (storyOf(a) !== storyOf(b)) joinedTo.set(storyOf(b), storyOf(a));
  return [...Map.groupBy(textsOf(pairs), storyOf).values()].map(([first]) => first!);
}

/** With every first text watched, the share of paraphrases whose closest watch is one that they paraphrase. */
export function measureRanking(pairs: LabelledPair[]): number {
  const watched = [...new Set(pairs.map(({ a }) => a))];
  const index = new GramIndex();
  watched.forEach((text, id) => index.add(id, text));
  const paraphrases = [
    ...Map.groupBy(pairs.filter(({ a, b, label }) => label === 1 && a !== b), ({ b }) => b),
  ];
  const right = paraphrases.filter(([text, own]) => {
    const closest = watched[index.closest(gramsOf(text))[0]?.id ?? -1];
    return own.some(({ a }) => a === closest);
  });
  return share(right.length, paraphrases.length);
}

export function textsOf(pairs: LabelledPair[]): string[] {
  return [...new Set(pairs.flatMap(({ a, b }) => [a, b]))];
}

export function clusterTexts(texts: string[], config: ClaimConfig = DEFAULT_CLAIM_CONFIG): (number | null)[] {
  const clusterer = new Clusterer(config);
  return texts.map((text) => clusterText(text, clusterer, config));
}

export function scorePairs(pairs: LabelledPair[], clusterOf: Map<string, number | null>): PairScores {
  let merged = 0, same = 0, correct = 0;
  for (const { a, b, label } of pairs) {
    const cluster = clusterOf.get(a) ?? null;
    const together = cluster !== null && cluster === clusterOf.get(b);
    if (together) merged++;
    if (label === 1) same++;
    if (together && label === 1) correct++;
  }
  return {
    pairs: pairs.length,
    precision: share(correct, merged),
    recall: share(correct, same),
    f1: share(2 * correct, merged + same),
  };
}

/** The shares of groups that reach a cluster of an earlier group, and that lie in several clusters. */
export function scoreGroups(
  groups: string[][],
  clusterOf: Map<string, number | null>,
): { collisions: number; churn: number } {
  const taken = new Set<number>();
  let collided = 0, split = 0;
  for (const texts of groups) {
    const clusters = new Set(texts.flatMap((text) => clusterOf.get(text) ?? []));
    if (!clusters.isDisjointFrom(taken)) collided++;
    if (clusters.size > 1) split++;
    for (const cluster of clusters) taken.add(cluster);
  }
  return { collisions: share(collided, groups.length), churn: share(split, groups.length) };
}

/** An edited copy follows its original by up to this many texts, so the weights have moved meanwhile. */
const FLIP_BLOCK = 5000;

/**
 * For each kind of edit, the share of texts whose edited copy lands in another cluster or on the other side
 * of the gate. Texts that are gated both ways are not counted.
 */
export function measureFlips(texts: string[], config: ClaimConfig = DEFAULT_CLAIM_CONFIG): FlipRates {
  return Object.fromEntries(MUTATION_NAMES.map((name) => {
    const clusterer = new Clusterer(config);
    let flipped = 0, counted = 0;
    for (let start = 0; start < texts.length; start += FLIP_BLOCK) {
      const block = texts.slice(start, start + FLIP_BLOCK);
      const originals = block.map((text) => clusterText(text, clusterer, config));
      block.forEach((text, at) => {
        const edited = clusterText(mutate(text, name, at), clusterer, config);
        if (edited !== originals[at]) flipped++;
        if (edited !== null || originals[at] !== null) counted++;
      });
    }
    return [name, share(flipped, counted)];
  })) as FlipRates;
}

function clusterText(text: string, clusterer: Clusterer, config: ClaimConfig): number | null {
  const claim = readClaim(text, config);
  return claim && clusterer.assign(claim).cluster;
}

function share(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}
