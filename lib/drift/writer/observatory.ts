/** The writer's side of `drift`: stores each post under its claim, and marks those that a rule applies to. */
import { isObject } from "@/lib/base/json.ts";
import { EVIDENCE_CLASSES } from "@/lib/drift/claims/evidence.ts";
import { sketchOf } from "@/lib/drift/claims/keys.ts";
import { encodeSignature } from "@/lib/drift/claims/signature.ts";
import { parseFeatures } from "@/lib/drift/rules/features.ts";
import { driftLabeler, findingsFor, POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import { claimConfigOf } from "@/lib/drift/settings/configs.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { claimFactsOf, noteEmitMode, pairPosts } from "@/lib/drift/store/claim_facts.ts";
import * as clusters from "@/lib/drift/store/clusters.ts";
import { hasIdentity, identityStatus, recordIdentityEvent } from "@/lib/drift/store/identities.ts";
import { addLinks, removeLinks } from "@/lib/drift/store/keys.ts";
import * as posts from "@/lib/drift/store/posts.ts";
import { offerWording, reviewWordings, withdrawWording } from "@/lib/drift/store/wordings.ts";
import { forgetWatchList, watchListOf } from "@/lib/drift/watch/watch_list.ts";
import type { EventOutcome, PluginHost } from "@/lib/engine/context/plugin.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { supersedes } from "@/lib/labelers/contract/records.ts";
import { type AccountEvent, type RecordEvent, recordUri } from "@/lib/protocol/events/events.ts";
import { inactiveAccounts } from "@/lib/store/facts/accounts.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { Filer, type Filing } from "./filing.ts";
import { Memory } from "./memory.ts";

export class Observatory {
  readonly db: Database;
  readonly settings: DriftSettings;
  readonly #isDetectOnly: boolean;
  #loaded: { memory: Memory; filer: Filer } | undefined;

  constructor(readonly host: PluginHost<DriftSettings>) {
    [this.db, this.settings] = [host.db, host.settings];
    this.#isDetectOnly = emitModeOf(host.settings, driftLabeler) === "detect-only";
  }

  /** Fills the memory now, so that the first post does not wait for it. */
  start(): void {
    noteEmitMode(this.db, { isDetectOnly: this.#isDetectOnly });
    this.#load();
    watchListOf(this.db);
    this.hideAsEngineDoes();
  }

  /** A restore tells only the engine which accounts have gone since the backup. */
  hideAsEngineDoes(): void {
    for (const { did, status } of inactiveAccounts(this.db)) {
      const isMissed = status === "deleted" || identityStatus(this.db, did) === "active";
      if (isMissed) this.applyAccount({ kind: "account", did, status });
    }
  }

  /** Writes what was waiting in memory, for a database that no writer will open again. */
  finish(): void {
    this.#load().memory.keys.flush();
  }

  /** After a rollback the memory is ahead of the database, so it is read again. */
  forgetUncommitted(): void {
    this.#loaded = undefined;
    forgetWatchList(this.db);
  }

  /** Returns `undefined` for a record that is neither a post nor a repost. */
  applyRecord(event: RecordEvent): EventOutcome | undefined {
    if (event.collection !== POST && event.collection !== REPOST) return undefined;
    const authorId = posts.findAuthor(this.db, event.did);
    const known = posts.findPost(this.db, authorId, event);
    if (known && !supersedes(event, { rev: known.rev, value: known })) return "repeated";
    if (authorId === undefined && identityStatus(this.db, event.did) === "deleted") return "ignored";

    const isStored = event.collection === POST
      ? this.#applyPost(event, authorId, known)
      : this.#applyRepost(event, authorId, known);
    if (known && !isStored) posts.forgetAuthorIfIdle(this.db, known.authorId);
    return isStored || known ? "stored" : "ignored";
  }

  /** Returns false for an event that was seen before. */
  applyAccount(event: AccountEvent): boolean {
    const { db } = this;
    if (event.observedAt === undefined && !this.#hidesKnownAccount(event)) return false;
    if (!recordIdentityEvent(db, event, event.observedAt ?? this.host.clock.wall())) return false;
    const status = identityStatus(db, event.did);
    for (const post of status === "active" ? [] : posts.postsOfAuthor(db, event.did)) {
      if (status === "deleted") this.remove(post);
      else withdrawWording(db, post.id);
    }
    const authorId = posts.findAuthor(db, event.did);
    if (authorId !== undefined) posts.forgetAuthorIfIdle(db, authorId);
    return true;
  }

  /** A post that has aged out stays in its cluster's totals. One that was deleted does not. */
  remove(post: posts.StoredPost, { hasExpired = false } = {}): void {
    this.#erase(post);
    if (hasExpired) clusters.noteExpiry(this.db, post);
    else clusters.leaveCluster(this.db, post);
    this.#tidyAfter(post);
  }

  /** Tap's events have no time to order them by, so as in the engine only one that hides an account is believed. */
  #hidesKnownAccount({ did, status = "active" }: AccountEvent): boolean {
    const { db } = this;
    return status !== "active" && identityStatus(db, did) !== "deleted" &&
      (hasIdentity(db, did) || posts.findAuthor(db, did) !== undefined);
  }

  #load(): { memory: Memory; filer: Filer } {
    if (this.#loaded) return this.#loaded;
    const config = claimConfigOf(this.settings);
    const memory = new Memory(this.db, config);
    return this.#loaded = { memory, filer: new Filer(this.db, memory.clusterer, config) };
  }

  /** Takes out the post and all that was made from its words. */
  #erase(stale: posts.StoredPost): void {
    const { memory } = this.#load();
    // Another post's going may have made this one a member since it was read.
    const post = { ...stale, isMember: posts.deletePost(this.db, stale) };
    if (post.isRepost) return;
    removeLinks(this.db, post.id, parseFeatures(post.features).links ?? []);
    withdrawWording(this.db, post.id);
    memory.release(post);
  }

  #tidyAfter(post: posts.StoredPost): void {
    if (!post.isRepost) reviewWordings(this.db, post);
    clusters.endIfSpent(this.db, post.clusterId);
  }

  #applyPost(event: RecordEvent, authorId: number | undefined, known: posts.StoredPost | undefined): boolean {
    const { did, value: record } = event;
    const filing = record && this.#load().filer.file({ did, authorId, id: known?.id, record });
    if (known) posts.queueRechecksAfter(this.db, known);
    if (filing) {
      this.#store(event, filing, authorId ?? posts.addAuthor(this.db, did), known);
      return true;
    }
    if (known) this.remove(known);
    if (known || !record) this.host.withdraw(recordUri(event));
    return false;
  }

  #store(event: RecordEvent, filing: Filing, authorId: number, known: posts.StoredPost | undefined): void {
    const { db } = this;
    const { memory } = this.#load();
    const { cluster: clusterId, founded, words, isStatement } = filing;
    const signature = words ? encodeSignature(words.claim.signature) : null;
    const json = JSON.stringify(filing.features);
    const features = json === "{}" ? null : json;
    const isMember = filing.isMember || (!!words && !!known?.isMember && known.clusterId === clusterId);
    if (known) this.#erase(known);
    const post = posts.insertPost(db, {
      id: known?.id ?? null,
      authorId,
      isRepost: 0,
      rkey: event.rkey,
      rev: event.rev,
      clusterId,
      observedAt: known?.observedAt ?? event.observedAt ?? this.host.clock.wall(),
      evidence: EVIDENCE_CLASSES.indexOf(filing.evidence.class),
      isStatement: Number(isStatement),
      isMember: Number(isMember),
      wording: words?.claim.spelling ?? null,
      signature,
      cid: isStatement ? event.cid : null,
      features,
      editedFrom: known ? editOf(known, { signature, features }) : null,
    }, words && sketchOf(words.claim.signature));
    addLinks(db, post.id, filing.evidence.links);
    if (words && isMember) memory.keys.add({ id: post.id, signature: words.claim.signature });

    // The new version joins before the old one leaves, so that an edit does not end its own cluster.
    if (founded) clusters.foundCluster(db, post, { kind: words?.claim.kind ?? "text", link: founded.link });
    const size = founded ? 1 : clusters.joinCluster(db, post);
    if (known) {
      clusters.leaveCluster(db, known);
      this.#tidyAfter(known);
      memory.reload(clusterId);
    }
    if (words && size >= clusters.SPREADING) offerWording(db, post, words.text);
    if (words && isMember) watchListOf(db).notePost(clusterId, words.text, words.claim.signature);

    if (!founded && isStatement) posts.queueRechecksAfter(db, post);
    const facts = claimFactsOf(db, post, { isDetectOnly: this.#isDetectOnly, isAlone: founded !== null });
    if (findingsFor(facts, this.settings).length > 0) this.host.mark(recordUri(event), "record");
    else if (known) this.host.markIfDecided(recordUri(event));
  }

  /** A repost counts toward the claim of the post that it spreads, if that is a stored one. */
  #applyRepost(
    event: RecordEvent,
    authorId: number | undefined,
    known: posts.StoredPost | undefined,
  ): boolean {
    const { db } = this;
    if (known) this.remove(known);
    const subject = event.value?.subject;
    const original = isObject(subject) && typeof subject.uri === "string" &&
      posts.findPostAt(db, subject.uri);
    if (!original) return false;
    clusters.joinCluster(
      db,
      posts.insertPost(db, {
        id: null,
        authorId: authorId ?? posts.addAuthor(db, event.did),
        isRepost: 1,
        rkey: event.rkey,
        rev: event.rev,
        clusterId: original.clusterId,
        observedAt: event.observedAt ?? this.host.clock.wall(),
        evidence: 0,
        isStatement: 0,
        isMember: 0,
        wording: null,
        signature: null,
        cid: null,
        features: null,
        editedFrom: null,
      }),
    );
    return true;
  }
}

/** How a post stood before an edit that kept its claim. One that changes no feature leaves the last that did. */
function editOf(
  before: posts.StoredPost,
  after: Pick<posts.StoredPost, "signature" | "features">,
): string | null {
  const earlier = pairPosts(after, before);
  if (!earlier) return null;
  return before.features === after.features && !earlier.requotedWords
    ? before.editedFrom
    : JSON.stringify(earlier);
}
