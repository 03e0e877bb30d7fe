/**
 * Assigns each claim, as it arrives, to the cluster that it most resembles. A cluster is known by up to eight
 * of its posts, its members, of which the oldest is its founder. Memory holds a bounded number of them.
 */
import { type Claim, fingerprintOf } from "./claim.ts";
import { type CompareOptions, compareSignatures, type Comparison, type Conflict } from "./compare.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { RecentMap } from "./recent_map.ts";
import { compact, type Signature } from "./signature.ts";
import { TermIndex } from "./term_index.ts";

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

interface Cluster {
  id: number;
  members: Member[];
  /** How many more times the eviction hand will pass it by. */
  credit: number;
}

interface Member {
  cluster: Cluster;
  slot: number;
  signature: Signature;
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
const MAX_CREDIT = 256;

export class Clusterer {
  readonly #config: ClaimConfig;
  readonly #index: TermIndex;
  readonly #compareOptions: CompareOptions;
  readonly #longMemory: LongMemory | undefined;
  readonly #byId = new Map<number, Cluster>();
  readonly #slots: (Member | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  /** Cluster ids by fingerprint and by spelling, so that a repeat stays put while the weights move. */
  readonly #recent: RecentMap;
  #hand = 0;
  #nextId: number;

  constructor(
    config: ClaimConfig = DEFAULT_CLAIM_CONFIG,
    { nextId = 1, longMemory }: { nextId?: number; longMemory?: LongMemory } = {},
  ) {
    const index = new TermIndex(config.maxClusters);
    this.#config = config;
    this.#index = index;
    this.#compareOptions = {
      weightOf: (term) => index.weightOf(term),
      numberTolerance: config.numberTolerance,
    };
    this.#longMemory = longMemory;
    this.#recent = new RecentMap(2 * config.maxClusters);
    this.#nextId = nextId;
  }

  /** How many members are held. */
  get size(): number {
    return this.#slots.length - this.#freeSlots.length;
  }

  /** Gives out an id that no cluster has had. */
  takeId(): number {
    return this.#nextId++;
  }

  assign(claim: Pick<Claim, "signature" | "spelling" | "fingerprint">, hints: Hints = {}): Assignment {
    const known = this.#fetch(hints.belongsTo) ?? this.#fetch(this.#recent.get(claim.spelling)) ??
      this.#fetch(this.#recent.get(claim.fingerprint));
    const assignment = known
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
    this.#hold(id, members, Math.min(MAX_CREDIT, CREDIT_PER_POST * (posts - 1)));
    for (const signature of members) this.remember(fingerprintOf(signature), id);
  }

  /** Takes back where a stored post went, so that its repeats go there after a restart too. */
  remember(key: number, id: number): void {
    this.#recent.set(key, id);
  }

  /** False if the cluster was not held. */
  forget(id: number): boolean {
    const cluster = this.#byId.get(id);
    if (!cluster) return false;
    this.#index.weigh(cluster.members[0]!.signature.terms, -1);
    for (const { slot, signature } of cluster.members) {
      this.#index.remove(slot, signature.terms);
      this.#slots[slot] = undefined;
      this.#freeSlots.push(slot);
    }
    return this.#byId.delete(id);
  }

  #fetch(id: number | undefined): Cluster | undefined {
    if (id === undefined) return undefined;
    const saved = this.#byId.has(id) ? undefined : this.#longMemory?.load(id);
    if (saved) this.restore(saved);
    return this.#byId.get(id);
  }

  #place(signature: Signature, near: number[]): Assignment {
    const slots = this.#index.candidates(signature.terms, CANDIDATES);
    let matches = this.#matches(signature, slots.map((slot) => this.#slots[slot]!));
    if (!matches.some(({ similarity, conflict }) => !conflict && similarity >= this.#config.joinSimilarity)) {
      const recalled = this.#recall(signature, [...near, ...this.#longMemory?.clustersLike(signature) ?? []]);
      // Making room for those may have evicted others.
      const members = new Set([...matches.map(({ member }) => member), ...recalled]);
      if (recalled.length > 0) {
        matches = this.#matches(
          signature,
          [...members].filter((member) => this.#slots[member.slot] === member),
        );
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
      const saved = this.#byId.has(id) ? undefined : this.#longMemory?.load(id);
      const isAlike = (member: Signature): boolean =>
        this.#compare(signature, member).similarity >= this.#config.variantSimilarity;
      if (saved?.members.some(isAlike)) this.restore(saved);
      return this.#byId.get(id)?.members ?? [];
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
    if (similarity < joinSimilarity && member.cluster.members.length === 1) return false;
    if (similarity < this.#config.sureSimilarity && !this.#resemblesWhole(signature, member.cluster)) {
      return false;
    }
    // One member may lack the very number or name in dispute, so a closer or all but identical one can refuse.
    const objects = (match: Match): boolean =>
      match.member.cluster === member.cluster && match.conflict !== null &&
      (match.similarity >= similarity ||
        (match.conflict !== "polarity" && match.shared >= signature.terms.length - 1));
    if (matches.some(objects)) return false;
    const founder = member.cluster.members[0]!;
    if (member !== founder) {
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
  #resemblesWhole(signature: Signature, { members }: Cluster): boolean {
    const total = members.reduce(
      (sum, member) => sum + this.#compare(signature, member.signature).similarity,
      0,
    );
    return total / members.length >= this.#config.meanSimilarity;
  }

  #join(cluster: Cluster, signature: Signature): Assignment {
    const { members } = cluster;
    cluster.credit = Math.min(MAX_CREDIT, cluster.credit + CREDIT_PER_POST);
    this.#index.relist(members[0]!.slot, members[0]!.signature.terms);
    const isMember = members.length < MAX_MEMBERS && members.every((member) => {
      const addsNumber = signature.numbers.length > member.signature.numbers.length;
      return addsNumber || this.#compare(signature, member.signature).similarity < REDUNDANT;
    });
    if (isMember) this.#addMember(cluster, signature);
    return { cluster: cluster.id, founded: null, isMember };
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
    this.#hold(id, [signature], 0);
    return { cluster: id, founded: { link }, isMember: true };
  }

  #linkTo({ member, similarity, conflict }: Match): ClusterLink | null {
    const { variantSimilarity, secondedSimilarity, contradictionSimilarity } = this.#config;
    if (similarity < variantSimilarity) return null;
    // Opposite polarity contradicts only what is otherwise the same claim.
    const floor = conflict === "polarity" ? contradictionSimilarity : secondedSimilarity;
    const reason = conflict && similarity >= floor ? conflict : "wording";
    const relation = reason === "polarity" ? "contradiction" : "variant";
    return { cluster: member.cluster.id, relation, reason, similarity };
  }

  #compare(one: Signature, other: Signature): Comparison {
    return compareSignatures(one, other, this.#compareOptions);
  }

  #hold(id: number, signatures: Signature[], credit: number): void {
    const cluster: Cluster = { id, members: [], credit };
    this.#index.weigh(signatures[0]!.terms, 1);
    for (const signature of signatures) this.#addMember(cluster, signature);
    this.#byId.set(id, cluster);
  }

  #addMember(cluster: Cluster, signature: Signature): void {
    if (this.size >= this.#config.maxClusters) this.#evict(cluster);
    const member = {
      cluster,
      signature: compact(signature),
      slot: this.#freeSlots.pop() ?? this.#slots.length,
    };
    this.#slots[member.slot] = member;
    // A push would reserve room for sixteen more, and most clusters have one.
    cluster.members = cluster.members.concat(member);
    this.#index.add(member.slot, signature.terms);
  }

  /** Clock eviction. Lone posts go first, and a claim that spread outlasts a long silence. */
  #evict(spared: Cluster): void {
    // The hand gives up on credit after a while, so that no one post pays for a long sweep.
    for (let passed = 0;; passed++) {
      const { cluster } = this.#slots[this.#hand]!;
      this.#hand = (this.#hand + 1) % this.#slots.length;
      if (cluster !== spared && (cluster.credit-- <= 0 || passed > 2000)) return void this.forget(cluster.id);
    }
  }
}

/** The closest match in the oldest of the clusters. */
function oldestOf(matches: Match[]): Match | undefined {
  return matches.sort((one, other) => one.member.cluster.id - other.member.cluster.id)[0];
}
