/**
 * Assigns each claim, as it arrives, to the cluster that it most resembles. A cluster is known by up to eight
 * of its posts, its members, of which the oldest is its founder. Memory holds a bounded number of them.
 */
import { type Claim, fingerprintOf } from "./claim.ts";
import { type CompareOptions, compareSignatures, type Comparison, type Conflict } from "./compare.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { HeldClusters, type Member } from "./held_clusters.ts";
import { RecentMap } from "./recent_map.ts";
import type { Signature } from "./signature.ts";

/** How a new cluster stands to an older one. */
export interface ClusterLink {
  cluster: number;
  /** A contradiction has the opposite polarity. A variant has other numbers or names, or is too far off to join. */
  relation: "variant" | "contradiction";
  reason: Conflict | "wording";
  similarity: number;
}

export interface Assignment {
  cluster: number;
  /** Set when the claim starts a cluster. */
  founded: { link: ClusterLink | null } | null;
  /** Whether the claim became a member, and so must be given back to `restore`. */
  isMember: boolean;
}

/** All that is needed to hold a cluster again. */
export interface SavedCluster {
  id: number;
  /** Oldest first. */
  members: Signature[];
  posts: number;
}

/** The clusters that have left memory. */
export interface LongMemory {
  /** The clusters that may hold a claim like this one. */
  clustersLike(signature: Signature): number[];
  load(id: number): SavedCluster | undefined;
}

export interface Hints {
  /** A cluster that the claim is known to belong to. */
  belongsTo?: number;
  /** Clusters worth comparing with, whether or not they are in memory. */
  near?: number[];
}

interface Match extends Comparison {
  member: Member;
}

export const MAX_MEMBERS = 8;
const CANDIDATES = 10;
/** A claim this much closer to one that it conflicts with is an answer to that one, and joins no other. */
const DECISIVE_LEAD = 0.25;
/** A claim this close to a member would add nothing as another. */
const REDUNDANT = 0.9;
const ABOUT_AS_CLOSE = 0.05;
const AS_GOOD = 0.1;
const CREDIT_PER_POST = 4;

export class Clusterer {
  readonly #config: ClaimConfig;
  readonly #held: HeldClusters;
  readonly #compareOptions: CompareOptions;
  readonly #longMemory: LongMemory | undefined;
  /** Cluster ids by fingerprint and by spelling, so that a repeat stays put while the weights move. */
  readonly #recent: RecentMap;
  #nextId: number;

  constructor(
    config: ClaimConfig = DEFAULT_CLAIM_CONFIG,
    { nextId = 1, longMemory }: { nextId?: number; longMemory?: LongMemory } = {},
  ) {
    const held = new HeldClusters(config.maxClusters);
    this.#config = config;
    this.#held = held;
    this.#compareOptions = {
      weightOf: (term) => held.weightOf(term),
      numberTolerance: config.numberTolerance,
    };
    this.#longMemory = longMemory;
    this.#recent = new RecentMap(2 * config.maxClusters);
    this.#nextId = nextId;
  }

  /** How many members are held. */
  get size(): number {
    return this.#held.size;
  }

  /** Gives out an id that no cluster has had. */
  takeId(): number {
    return this.#nextId++;
  }

  assign(claim: Pick<Claim, "signature" | "spelling" | "fingerprint">, hints: Hints = {}): Assignment {
    const known = this.#fetch(hints.belongsTo) ?? this.#fetch(this.#recent.get(claim.spelling)) ??
      this.#fetch(this.#recent.get(claim.fingerprint));
    const assignment = known !== undefined
      ? this.#join(known, claim.signature)
      : this.#place(claim.signature, hints.near ?? []);
    this.#recent.set(claim.spelling, assignment.cluster);
    this.#recent.set(claim.fingerprint, assignment.cluster);
    return assignment;
  }

  /** Takes back a stored cluster. Restore the least recently used first. */
  restore({ id, members, posts }: SavedCluster): void {
    this.#nextId = Math.max(this.#nextId, id + 1);
    this.forget(id);
    if (members.length === 0) return;
    for (const signature of members) this.#held.add(id, signature);
    this.#held.credit(id, CREDIT_PER_POST * (posts - 1));
    for (const signature of members) this.remember(fingerprintOf(signature), id);
  }

  /** Takes back where a stored post went, so that its repeats go there after a restart too. */
  remember(key: number, id: number): void {
    this.#recent.set(key, id);
  }

  /** False if the cluster was not held. */
  forget(id: number): boolean {
    return this.#held.drop(id);
  }

  /** Gives the id back if the cluster is held, or could be brought back to memory. */
  #fetch(id: number | undefined): number | undefined {
    if (id === undefined || this.#held.has(id)) return id;
    const saved = this.#longMemory?.load(id);
    if (saved) this.restore(saved);
    return saved?.id;
  }

  #place(signature: Signature, near: number[]): Assignment {
    let matches = this.#matches(signature, this.#held.candidates(signature, CANDIDATES));
    if (!matches.some(({ similarity, conflict }) => !conflict && similarity >= this.#config.joinSimilarity)) {
      const recalled = this.#recall(signature, [...near, ...this.#longMemory?.clustersLike(signature) ?? []]);
      if (recalled.length > 0) {
        // Making room for those may have evicted others.
        const members = [...matches.map(({ member }) => member), ...recalled].filter((member) =>
          this.#held.stillHolds(member)
        );
        matches = this.#matches(signature, [
          ...new Map(members.map((member) => [member.slot, member])).values(),
        ]);
      }
    }
    // Of several that would do about as well, the oldest is taken, so that one claim does not grow in two places.
    const accepted = matches.filter((match) => this.#accepts(signature, match, matches));
    const chosen = oldestOf(
      accepted.filter(({ similarity }) => similarity >= accepted[0]!.similarity - AS_GOOD),
    );
    return chosen ? this.#join(chosen.member.cluster, signature) : this.#found(signature, matches);
  }

  /** The members of those clusters that resemble the claim, which are brought back to memory if need be. */
  #recall(signature: Signature, ids: number[]): Member[] {
    return [...new Set(ids)].flatMap((id) => {
      const saved = this.#held.has(id) ? undefined : this.#longMemory?.load(id);
      const isAlike = (member: Signature): boolean =>
        this.#compare(signature, member).similarity >= this.#config.variantSimilarity;
      if (saved?.members.some(isAlike)) this.restore(saved);
      return this.#held.membersOf(id);
    });
  }

  /** The most similar first. */
  #matches(signature: Signature, members: Member[]): Match[] {
    return members.map((member) => {
      const { similarity, shared, conflict } = this.#compare(signature, member.signature);
      return { member, similarity, shared, conflict };
    }).sort((one, other) => other.similarity - one.similarity);
  }

  #accepts(signature: Signature, { member, similarity, conflict }: Match, matches: Match[]): boolean {
    const { joinSimilarity, secondedSimilarity, founderSimilarity, contradictionSimilarity } = this.#config;
    if (conflict || similarity < secondedSimilarity) return false;
    const members = this.#held.membersOf(member.cluster);
    if (similarity < joinSimilarity && members.length === 1) return false;
    if (similarity < this.#config.sureSimilarity && !this.#resemblesWhole(signature, members)) {
      return false;
    }
    // One member may lack the very number or name in dispute, so a closer or all but identical one can refuse.
    const objects = (match: Match): boolean =>
      match.member.cluster === member.cluster && match.conflict !== null &&
      (match.similarity >= similarity ||
        (match.conflict !== "polarity" && match.shared >= signature.terms.length - 1));
    if (matches.some(objects)) return false;
    const founder = members[0]!;
    if (member.slot !== founder.slot) {
      const toFounder = this.#compare(signature, founder.signature);
      if (toFounder.similarity < founderSimilarity) return false;
      if (toFounder.conflict === "polarity" && toFounder.similarity >= contradictionSimilarity) return false;
    }
    const nearest = matches[0]!;
    if (nearest.similarity - similarity <= DECISIVE_LEAD) return true;
    // A rumour may be worded more like its correction than like its own cluster.
    const between = this.#compare(member.signature, nearest.member.signature);
    return between.conflict === "polarity" && between.similarity >= secondedSimilarity;
  }

  /** A loose likeness to one post is often only a shared topic. To all the wordings of a claim, it seldom is. */
  #resemblesWhole(signature: Signature, members: Member[]): boolean {
    const total = members.reduce(
      (sum, member) => sum + this.#compare(signature, member.signature).similarity,
      0,
    );
    return total / members.length >= this.#config.meanSimilarity;
  }

  #join(cluster: number, signature: Signature): Assignment {
    const members = this.#held.membersOf(cluster);
    this.#held.credit(cluster, CREDIT_PER_POST);
    this.#held.relist(members[0]!);
    const isMember = members.length < MAX_MEMBERS && members.every((member) => {
      const addsNumber = signature.numbers.length > member.signature.numbers.length;
      return addsNumber || this.#compare(signature, member.signature).similarity < REDUNDANT;
    });
    if (isMember) this.#held.add(cluster, signature);
    return { cluster, founded: null, isMember };
  }

  #found(signature: Signature, matches: Match[]): Assignment {
    // A denial that is about as close to a rumour as to its variants answers the rumour.
    const nearest = oldestOf(
      matches.filter(({ similarity, conflict }) =>
        conflict === matches[0]!.conflict && similarity >= matches[0]!.similarity - ABOUT_AS_CLOSE
      ),
    );
    const link = nearest ? this.#linkTo(nearest) : null;
    const id = this.takeId();
    this.#held.add(id, signature);
    return { cluster: id, founded: { link }, isMember: true };
  }

  #linkTo({ member, similarity, conflict }: Match): ClusterLink | null {
    const { variantSimilarity, secondedSimilarity, contradictionSimilarity } = this.#config;
    if (similarity < variantSimilarity) return null;
    // Opposite polarity contradicts only what is otherwise the same claim.
    const floor = conflict === "polarity" ? contradictionSimilarity : secondedSimilarity;
    const reason = conflict && similarity >= floor ? conflict : "wording";
    const relation = reason === "polarity" ? "contradiction" : "variant";
    return { cluster: member.cluster, relation, reason, similarity };
  }

  #compare(one: Signature, other: Signature): Comparison {
    return compareSignatures(one, other, this.#compareOptions);
  }
}

/** The closest match in the oldest of the clusters. */
function oldestOf(matches: Match[]): Match | undefined {
  return matches.sort((one, other) => one.member.cluster - other.member.cluster)[0];
}
