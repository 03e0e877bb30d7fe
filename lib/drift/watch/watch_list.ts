/** The writer's copy of the watched claims, which matches them with new posts and with what is already stored. */
import { readText } from "@/lib/drift/claims/claim.ts";
import { compareSignatures, UNWEIGHTED } from "@/lib/drift/claims/compare.ts";
import { identityOf, type Signature } from "@/lib/drift/claims/signature.ts";
import { clustersLike, countUnwritten } from "@/lib/drift/store/keys.ts";
import { loadCluster, newestMembers } from "@/lib/drift/store/members.ts";
import * as watches from "@/lib/drift/store/watches.ts";
import { findWordings } from "@/lib/drift/store/wordings.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { contentWords, GramIndex, gramsOf } from "@/lib/drift/language/grams.ts";

/** The least score of a match. */
export const MATCH_FLOOR = 0.3;
const WATCHES_PER_POST = 3;
const WORDINGS_PER_WATCH = 100;
/** Posts that never spread have no text. At least this many of the newest are compared with a new watch by their terms. */
const RECENT_MEMBERS = 20_000;
const TERMS_FLOOR = 0.4;

const lists = new WeakMap<Database, WatchList>();

/** Commands and events reach the writer by different ways, and share one list through their database. */
export function watchListOf(db: Database): WatchList {
  return lists.getOrInsertComputed(db, () => new WatchList(db));
}

export function forgetWatchList(db: Database): void {
  lists.delete(db);
}

class WatchList {
  readonly #index = new GramIndex();
  readonly #signatures = new Map<number, Signature>();

  constructor(readonly db: Database) {
    for (const { id, text } of watches.watchesAfter(db, 0)) this.#hold(id, text);
  }

  /** Returns each one's id, and how many were new. */
  add(claims: watches.NewWatch[], now: number): { ids: number[]; added: number } {
    const saved = claims.map((claim) => ({ ...claim, ...watches.saveWatch(this.db, claim, now) }));
    const fresh = saved.filter(({ isNew }) => isNew);
    for (const { id, text } of fresh) this.#hold(id, text);
    for (const { id, text } of fresh) this.#matchStored(id, text);
    if (fresh.length > 0) this.#matchRecent(fresh.map(({ id }) => id));
    return { ids: saved.map(({ id }) => id), added: fresh.length };
  }

  remove(id: number): boolean {
    this.#index.remove(id);
    this.#signatures.delete(id);
    return watches.removeWatch(this.db, id);
  }

  /** Matches a post while its text is still at hand. */
  notePost(clusterId: number, text: string, signature: Signature): void {
    if (this.#index.size === 0) return;
    for (const { id, score } of this.#index.closest(gramsOf(text)).slice(0, WATCHES_PER_POST)) {
      if (score >= MATCH_FLOOR) this.#save(id, { clusterId, signature }, score);
    }
  }

  #hold(id: number, text: string): void {
    this.#index.remove(id);
    this.#index.add(id, text);
    this.#signatures.set(id, readText(text).signature);
  }

  #matchStored(id: number, claim: string): void {
    for (
      const { clusterId, text } of findWordings(this.db, contentWords(claim), {
        needs: "any",
        limit: WORDINGS_PER_WATCH,
      })
    ) {
      const score = this.#index.score(id, gramsOf(text));
      if (score >= MATCH_FLOOR) this.#save(id, { clusterId, signature: readText(text).signature }, score);
    }
    for (const clusterId of clustersLike(this.db, this.#signatures.get(id)!)) {
      for (const signature of loadCluster(this.db, clusterId)?.members ?? []) {
        this.#matchTerms(id, { clusterId, signature });
      }
    }
  }

  #matchRecent(ids: number[]): void {
    const byTerm = new Map<number, number[]>();
    for (const id of ids) {
      for (const term of this.#signatures.get(id)!.terms) byTerm.getOrInsert(identityOf(term), []).push(id);
    }
    for (const member of newestMembers(this.db, Math.max(RECENT_MEMBERS, countUnwritten(this.db)))) {
      const sharing = member.signature.terms.flatMap((term) => byTerm.get(identityOf(term)) ?? []).sort();
      for (const id of new Set(sharing.filter((id, at) => sharing[at + 1] === id))) {
        this.#matchTerms(id, member);
      }
    }
  }

  #matchTerms(id: number, post: { clusterId: number; signature: Signature }): void {
    const { similarity } = compareSignatures(post.signature, this.#signatures.get(id)!, UNWEIGHTED);
    if (similarity >= TERMS_FLOOR) this.#save(id, post, similarity);
  }

  #save(
    watchId: number,
    { clusterId, signature }: { clusterId: number; signature: Signature },
    score: number,
  ): void {
    const { conflict } = compareSignatures(signature, this.#signatures.get(watchId)!, UNWEIGHTED);
    watches.saveMatch(this.db, { watchId, clusterId, score, opposes: Number(conflict === "polarity") });
  }
}
