/** Assigns each claim, as it arrives, to the cluster whose founder it most resembles. */
import { type Claim, fingerprintOf, topicOf } from "./claim.ts";
import { type CompareOptions, compareSignatures, type Comparison, numbersDiffer } from "./compare.ts";
import { type ClaimConfig, DEFAULT_CLAIM_CONFIG } from "./config.ts";
import { RecentMap } from "./recent_map.ts";
import { decodeSignature, encodeSignature, type Signature } from "./signature.ts";
import { TermIndex } from "./term_index.ts";

/** How a new cluster stands to an older one. */
export interface ClusterLink {
  cluster: number;
  /** A contradiction has the opposite polarity. A variant has other numbers, or is too far off to join. */
  relation: "variant" | "contradiction";
  reason: "polarity" | "numbers" | "wording";
  similarity: number;
}

export interface Assignment {
  cluster: number;
  /** Set when the claim starts a cluster. `signature` is all that `restore` needs. */
  founded: { signature: Uint8Array; link: ClusterLink | null } | null;
}

interface Cluster {
  id: number;
  slot: number;
  founder: Signature;
  /** How many more times the eviction hand will pass it by. */
  credit: number;
}

interface Match extends Comparison {
  cluster: Cluster;
}

/** The first post seen with a set of words, which need not be a founder. */
interface Precedent {
  id: number;
  negative: boolean;
  numbers: number[];
}

const CANDIDATES = 6;
/** A claim this much closer to one that it conflicts with is an answer to that one, and joins no other. */
const DECISIVE_LEAD = 0.25;
/** The similarity granted to the same words with other numbers. */
const NUMBERS_ASIDE = 0.75;
const CREDIT_PER_POST = 4;
const MAX_CREDIT = 256;
const NO_NUMBERS: number[] = [];

export class Clusterer {
  readonly #config: ClaimConfig;
  readonly #index: TermIndex;
  readonly #compareOptions: CompareOptions;
  readonly #byId = new Map<number, Cluster>();
  readonly #slots: (Cluster | undefined)[] = [];
  readonly #freeSlots: number[] = [];
  /** Cluster ids by fingerprint and by spelling, so that a repeat stays put while the weights move. */
  readonly #recent: RecentMap<number, number>;
  readonly #precedents: RecentMap<number, Precedent>;
  #hand = 0;
  #nextId: number;

  constructor(config: ClaimConfig = DEFAULT_CLAIM_CONFIG, { nextId = 1 }: { nextId?: number } = {}) {
    const index = new TermIndex(config.maxClusters);
    this.#config = config;
    this.#index = index;
    this.#compareOptions = {
      weightOf: (term) => index.weightOf(term),
      numberTolerance: config.numberTolerance,
    };
    this.#recent = new RecentMap(2 * config.maxClusters);
    this.#precedents = new RecentMap(config.maxClusters);
    this.#nextId = nextId;
  }

  get size(): number {
    return this.#byId.size;
  }

  /** The id that the next new cluster gets. Ids only rise. */
  get nextId(): number {
    return this.#nextId;
  }

  assign(claim: Claim): Assignment {
    const known = this.#recall(claim.spelling) ?? this.#recall(claim.fingerprint);
    const assignment = known ? this.#join(known) : this.#place(claim.signature);
    this.#recent.set(claim.spelling, assignment.cluster);
    this.#recent.set(claim.fingerprint, assignment.cluster);
    return assignment;
  }

  /**
   * Takes back a stored cluster, or gives a held one a new founder. Restore the least recently used first.
   * False if the signature is damaged or from another fingerprint version.
   */
  restore(id: number, signature: Uint8Array, { posts = 1 }: { posts?: number } = {}): boolean {
    this.#nextId = Math.max(this.#nextId, id + 1);
    const founder = decodeSignature(signature);
    if (!founder) return false;
    this.forget(id);
    this.#hold(id, founder, Math.min(MAX_CREDIT, CREDIT_PER_POST * (posts - 1)));
    this.remember(fingerprintOf(founder), id);
    return true;
  }

  /** Takes back where a stored post went, so that its repeats go there after a restart too. */
  remember(fingerprint: number, id: number): void {
    this.#recent.set(fingerprint, id);
  }

  /** False if the cluster was not held. */
  forget(id: number): boolean {
    const cluster = this.#byId.get(id);
    if (!cluster) return false;
    this.#index.remove(cluster.slot, cluster.founder.terms);
    this.#byId.delete(id);
    this.#slots[cluster.slot] = undefined;
    this.#freeSlots.push(cluster.slot);
    return true;
  }

  #recall(key: number): Cluster | undefined {
    const id = this.#recent.get(key);
    return id === undefined ? undefined : this.#byId.get(id);
  }

  #join(cluster: Cluster): Assignment {
    cluster.credit = Math.min(MAX_CREDIT, cluster.credit + CREDIT_PER_POST);
    this.#index.relist(cluster.slot, cluster.founder.terms);
    return { cluster: cluster.id, founded: null };
  }

  #place(signature: Signature): Assignment {
    const topic = topicOf(signature);
    const precedent = this.#precedents.get(topic);
    const { nearest, compatible } = this.#search(signature, precedent && this.#rivalOf(signature, precedent));
    const assignment = compatible && this.#accepts(compatible, nearest ?? compatible)
      ? this.#join(compatible.cluster)
      : this.#found(signature, nearest);
    const addsNumbers = precedent?.id === assignment.cluster && precedent.numbers.length === 0;
    if (!precedent || addsNumbers || !this.#byId.has(precedent.id)) {
      const numbers = signature.numbers.length > 0 ? signature.numbers : NO_NUMBERS;
      this.#precedents.set(topic, { id: assignment.cluster, negative: isNegative(signature), numbers });
    }
    return assignment;
  }

  #accepts(compatible: Match, nearest: Match): boolean {
    const { joinSimilarity } = this.#config;
    if (compatible.similarity < joinSimilarity) return false;
    if (nearest.similarity - compatible.similarity <= DECISIVE_LEAD) return true;
    // A rumour may be worded more like its correction than like its own founder.
    const between = compareSignatures(
      compatible.cluster.founder,
      nearest.cluster.founder,
      this.#compareOptions,
    );
    return between.conflict === "polarity" && between.similarity >= joinSimilarity;
  }

  /** A founder may lack the very number or word in dispute, so a member's own words are checked too. */
  #rivalOf(signature: Signature, { id, negative, numbers }: Precedent): Match | undefined {
    const cluster = this.#byId.get(id);
    if (!cluster) return undefined;
    if (negative !== isNegative(signature)) return { cluster, similarity: 1, conflict: "polarity" };
    const differ = numbersDiffer(signature.numbers, numbers, this.#config.numberTolerance);
    return differ ? { cluster, similarity: NUMBERS_ASIDE, conflict: "numbers" } : undefined;
  }

  #search(signature: Signature, rival: Match | undefined): { nearest?: Match; compatible?: Match } {
    let nearest = rival;
    let compatible: Match | undefined;
    for (const slot of this.#index.candidates(signature.terms, CANDIDATES)) {
      const cluster = this.#slots[slot]!;
      if (cluster === rival?.cluster) continue;
      const { similarity, conflict } = compareSignatures(signature, cluster.founder, this.#compareOptions);
      const match = { cluster, similarity, conflict };
      if (similarity > (nearest?.similarity ?? 0)) nearest = match;
      if (!conflict && similarity > (compatible?.similarity ?? 0)) compatible = match;
    }
    return { nearest, compatible };
  }

  #found(signature: Signature, nearest: Match | undefined): Assignment {
    const link = nearest ? this.#linkTo(nearest) : null;
    const id = this.#nextId++;
    this.#hold(id, signature);
    return { cluster: id, founded: { signature: encodeSignature(signature), link } };
  }

  #linkTo({ cluster: { id: cluster }, similarity, conflict }: Match): ClusterLink | null {
    if (similarity < this.#config.variantSimilarity) return null;
    // Opposite polarity only contradicts a claim that this one would otherwise have joined.
    const reason = conflict && similarity >= this.#config.joinSimilarity ? conflict : "wording";
    return { cluster, relation: reason === "polarity" ? "contradiction" : "variant", reason, similarity };
  }

  #hold(id: number, founder: Signature, credit = 0): void {
    if (this.size >= this.#config.maxClusters) this.#evict();
    const cluster = { id, slot: this.#freeSlots.pop() ?? this.#slots.length, founder, credit };
    this.#slots[cluster.slot] = cluster;
    this.#byId.set(id, cluster);
    this.#index.add(cluster.slot, founder.terms);
  }

  /** Clock eviction. Lone posts go first, and a claim that spread outlasts a long silence. */
  #evict(): void {
    while (true) {
      const cluster = this.#slots[this.#hand]!;
      this.#hand = (this.#hand + 1) % this.#slots.length;
      if (cluster.credit-- <= 0) return void this.forget(cluster.id);
    }
  }
}

function isNegative({ negators, denied }: Signature): boolean {
  return negators > 0 || denied;
}
