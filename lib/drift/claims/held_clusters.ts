/** The clusters in memory, as rows of numbers. Objects would take more room, and keep the collector busy. */
import { encodedLength, readSignature, type Signature, writeSignature } from "./signature.ts";
import { TermIndex } from "./term_index.ts";

/** A copy of one member, which says where it was held when it was read. */
export interface Member {
  cluster: number;
  slot: number;
  signature: Signature;
}

const MAX_CREDIT = 256;
/** Room for 24 terms and numbers. The few longer signatures are held as they are. */
const SLOT_BYTES = 104;
const NO_SLOT = -1;
/** Side by side for each slot. Credit, which only a founder has, is how many more times eviction will pass it by. */
const [CLUSTER, FOUNDER, NEXT_MEMBER, CREDIT, BYTES, PER_SLOT] = [0, 1, 2, 3, 4, 5];

export class HeldClusters {
  readonly #capacity: number;
  readonly #index: TermIndex;
  readonly #rows: Float64Array;
  readonly #signatures: DataView;
  readonly #longSignatures = new Map<number, Signature>();
  /** Slots by cluster id. */
  readonly #founders = new Map<number, number>();
  readonly #freeSlots: number[] = [];
  #size = 0;
  #hand = 0;

  /** Holds up to `capacity` members. */
  constructor(capacity: number) {
    this.#capacity = capacity;
    this.#index = new TermIndex(capacity);
    this.#rows = new Float64Array(PER_SLOT * capacity);
    this.#signatures = new DataView(new ArrayBuffer(SLOT_BYTES * capacity));
  }

  get size(): number {
    return this.#size;
  }

  weightOf(term: number): number {
    return this.#index.weightOf(term);
  }

  has(cluster: number): boolean {
    return this.#founders.has(cluster);
  }

  stillHolds({ cluster, slot }: Member): boolean {
    return this.#rows[PER_SLOT * slot + CLUSTER] === cluster;
  }

  /** Oldest first, and none if the cluster is not held. */
  membersOf(cluster: number): Member[] {
    const members: Member[] = [];
    for (
      let slot = this.#founders.get(cluster) ?? NO_SLOT;
      slot !== NO_SLOT;
      slot = this.#rows[PER_SLOT * slot + NEXT_MEMBER]!
    ) {
      members.push(this.#memberAt(slot));
    }
    return members;
  }

  /** The members that look most similar, best first. */
  candidates({ terms }: Signature, limit: number): Member[] {
    return this.#index.candidates(terms, limit).map((slot) => this.#memberAt(slot));
  }

  /** The first member of a cluster founds it. Another cluster is dropped if there is no room. */
  add(cluster: number, signature: Signature): void {
    const rows = this.#rows;
    const founder = this.#founders.get(cluster);
    if (founder === undefined) this.#index.weigh(signature.terms, 1);
    if (this.#size >= this.#capacity) this.#evict(cluster);
    const slot = this.#freeSlots.pop() ?? this.#size, row = PER_SLOT * slot;
    this.#size++;
    rows[row + CLUSTER] = cluster;
    rows[row + FOUNDER] = founder ?? slot;
    rows[row + NEXT_MEMBER] = NO_SLOT;
    rows[row + CREDIT] = 0;
    rows[row + BYTES] = encodedLength(signature);
    if (rows[row + BYTES]! > SLOT_BYTES) this.#longSignatures.set(slot, signature);
    else writeSignature(signature, this.#signatures, SLOT_BYTES * slot);
    this.#index.add(slot, signature.terms);
    if (founder === undefined) return void this.#founders.set(cluster, slot);
    let link = PER_SLOT * founder + NEXT_MEMBER;
    while (rows[link] !== NO_SLOT) link = PER_SLOT * rows[link]! + NEXT_MEMBER;
    rows[link] = slot;
  }

  /** Keeps a held cluster for longer. */
  credit(cluster: number, amount: number): void {
    const place = PER_SLOT * this.#founders.get(cluster)! + CREDIT;
    this.#rows[place] = Math.min(MAX_CREDIT, this.#rows[place]! + amount);
  }

  /** Makes a member a candidate again through its common terms. */
  relist({ slot, signature }: Member): void {
    this.#index.relist(slot, signature.terms);
  }

  /** False if the cluster was not held. */
  drop(cluster: number): boolean {
    this.membersOf(cluster).forEach(({ slot, signature }, at) => {
      if (at === 0) this.#index.weigh(signature.terms, -1);
      this.#index.remove(slot, signature.terms);
      this.#rows[PER_SLOT * slot + CLUSTER] = NaN;
      this.#longSignatures.delete(slot);
      this.#freeSlots.push(slot);
      this.#size--;
    });
    return this.#founders.delete(cluster);
  }

  #memberAt(slot: number): Member {
    const row = PER_SLOT * slot;
    const signature = this.#longSignatures.get(slot) ??
      readSignature(this.#signatures, SLOT_BYTES * slot, this.#rows[row + BYTES]!);
    return { cluster: this.#rows[row + CLUSTER]!, slot, signature };
  }

  /** Clock eviction. Lone posts go first, and a claim that spread outlasts a long silence. */
  #evict(spared: number): void {
    const rows = this.#rows;
    // The hand gives up on credit after a while, so that no one post pays for a long sweep.
    for (let passed = 0;; passed++) {
      const founder = PER_SLOT * rows[PER_SLOT * this.#hand + FOUNDER]!;
      const cluster = rows[founder + CLUSTER]!;
      this.#hand = (this.#hand + 1) % this.#capacity;
      if (cluster !== spared && (rows[founder + CREDIT]!-- <= 0 || passed > 2000)) {
        return void this.drop(cluster);
      }
    }
  }
}
