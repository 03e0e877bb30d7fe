/** The writer's side of `drift`: files each post under its claim, and marks those that a rule may apply to. */
import * as clusters from "./store/clusters.ts";
import * as posts from "./store/posts.ts";
import { isObject } from "@/lib/base/json.ts";
import { excerpt, singleLine } from "@/lib/base/text/clean.ts";
import { Clusterer } from "@/lib/drift/claims/clusterer.ts";
import { type ClaimConfig, FINGERPRINT_VERSION } from "@/lib/drift/claims/config.ts";
import { EVIDENCE_CLASSES } from "@/lib/drift/claims/evidence.ts";
import { encodeSignature } from "@/lib/drift/claims/signature.ts";
import { type PostReading, readPost } from "@/lib/drift/rules/features.ts";
import { findingsFor, POST, REPOST } from "@/lib/drift/rules/labeler.ts";
import { claimConfigOf } from "@/lib/drift/settings/configs.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { identityStatus, recordIdentityEvent } from "@/lib/drift/store/identities.ts";
import type { EventOutcome, PluginHost } from "@/lib/engine/context/plugin.ts";
import { supersedes } from "@/lib/labelers/contract/records.ts";
import { type AccountEvent, type RecordEvent, recordUri, splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";

/** With fewer authors, showing a cluster's words would be showing a person's post. */
const AUTHORS_FOR_SAMPLE = 3;

/** Mentions, DIDs and links, any of which can name an account. */
const POINTS_AT_SOMEONE = /(?:@|\bdid:|\bhttps?:\/\/|\bbsky\.app\/)\S+/g;

export class Observatory {
  readonly #config: ClaimConfig;
  #loaded: Clusterer | undefined;

  readonly db: Database;
  readonly settings: DriftSettings;

  constructor(readonly host: PluginHost<DriftSettings>) {
    const { db, settings } = host;
    [this.db, this.settings] = [db, settings];
    this.#config = claimConfigOf(settings);
  }

  /** Signatures of another fingerprint version cannot be compared, so their clusters are closed. */
  checkVersion(): void {
    if (writeMeta(this.db, "fingerprint_version", `${FINGERPRINT_VERSION}`)) {
      clusters.closeAllClusters(this.db);
    }
  }

  /** After a rollback the clusters in memory are ahead of the database, so they are read again. */
  forgetUncommitted(): void {
    this.#loaded = undefined;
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
    if (event.observedAt === undefined || !recordIdentityEvent(db, event, event.observedAt)) return false;
    const status = identityStatus(db, event.did);
    for (const post of status === "active" ? [] : posts.postsOfAuthor(db, event.did)) {
      if (status === "deleted") this.remove(post);
      else clusters.withdrawSample(db, post);
    }
    const authorId = posts.findAuthor(db, event.did);
    if (authorId !== undefined) posts.forgetAuthorIfIdle(db, authorId);
    return true;
  }

  remove(post: posts.StoredPost): void {
    posts.deletePost(this.db, post);
    this.#leave(post);
  }

  #leave(post: posts.StoredPost): void {
    if (clusters.leaveCluster(this.db, post)) this.#loaded?.forget(post.clusterId);
    else if (!posts.hasAuthors(this.db, post.clusterId, AUTHORS_FOR_SAMPLE)) {
      clusters.clearSample(this.db, post.clusterId);
    }
  }

  get #clusterer(): Clusterer {
    if (this.#loaded) return this.#loaded;
    const { maxClusters } = this.#config;
    const clusterer = new Clusterer(this.#config, { nextId: clusters.highestClusterId(this.db) + 1 });
    for (const { id, signature, posts } of clusters.clustersToRestore(this.db, maxClusters)) {
      clusterer.restore(id, signature, { posts });
    }
    for (const { fingerprint, clusterId } of posts.recentFingerprints(this.db, maxClusters)) {
      clusterer.remember(fingerprint, clusterId);
    }
    return this.#loaded = clusterer;
  }

  #applyPost(event: RecordEvent, authorId: number | undefined, known: posts.StoredPost | undefined): boolean {
    const { db } = this;
    const reading = event.value && readPost(event.value, this.#config);
    if (known) posts.queueRecheckOfNext(db, known);
    if (reading) {
      this.#store(event, reading, authorId ?? posts.addAuthor(db, event.did), known);
      return true;
    }
    if (known) this.remove(known);
    if (known || !event.value) this.host.withdraw(recordUri(event));
    return false;
  }

  #store(
    event: RecordEvent,
    { claim, evidenceClass, features }: PostReading,
    authorId: number,
    known: posts.StoredPost | undefined,
  ): void {
    const { db } = this;
    const { cluster: clusterId, founded } = this.#clusterer.assign(claim);
    const keepsClaim = known?.clusterId === clusterId;
    if (known) posts.deletePost(db, known);
    const json = JSON.stringify(features);
    const post = posts.insertPost(db, {
      id: known?.id ?? null,
      authorId,
      isRepost: 0,
      rkey: event.rkey,
      rev: event.rev,
      clusterId,
      observedAt: known?.observedAt ?? event.observedAt ?? this.host.clock.wall(),
      fingerprint: claim.fingerprint,
      evidence: EVIDENCE_CLASSES.indexOf(evidenceClass),
      features: json === "{}" ? null : json,
      // An edit that changes no feature leaves the earlier one as the last that mattered.
      editedFrom: !keepsClaim
        ? null
        : (known.features ?? "{}") === json
        ? known.editedFrom
        : known.features ?? "{}",
    });
    // The new version joins before the old one leaves, so that an edit does not end its own cluster.
    if (founded) clusters.foundCluster(db, post, { kind: claim.kind, ...founded });
    else clusters.joinCluster(db, post);
    if (known) this.#leave(known);

    const joined = founded ? undefined : clusters.lacksOf(db, clusterId);

    if (joined?.lacksFounder) {
      const signature = encodeSignature(claim.signature);
      clusters.setFounder(db, post, signature);
      this.#clusterer.restore(clusterId, signature, { posts: joined.posts });
    }
    if (
      joined?.lacksSample && joined.posts >= AUTHORS_FOR_SAMPLE &&
      posts.hasAuthors(db, clusterId, AUTHORS_FOR_SAMPLE)
    ) {
      clusters.setSample(
        db,
        post,
        excerpt(singleLine(String(event.value?.text).replace(POINTS_AT_SOMEONE, "…")), 300),
      );
    }
    if (!founded) posts.queueRecheckOfNext(db, post);
    const facts = posts.claimFactsOf(db, post, { isAlone: founded !== null });
    if (findingsFor(facts, this.settings).length > 0) {
      this.host.mark(recordUri(event), "record");
    } else if (known) this.host.markIfDecided(recordUri(event));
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
    const target = isObject(subject) && typeof subject.uri === "string" ? splitUri(subject.uri) : undefined;
    const original = target?.collection === POST
      ? posts.findPost(db, posts.findAuthor(db, target.did), target)
      : undefined;
    if (!original) return false;
    clusters.joinCluster(
      db,
      posts.insertPost(db, {
        ...original,
        id: null,
        authorId: authorId ?? posts.addAuthor(db, event.did),
        isRepost: 1,
        rkey: event.rkey,
        rev: event.rev,
        observedAt: event.observedAt ?? this.host.clock.wall(),
        fingerprint: null,
        features: null,
        editedFrom: null,
      }),
    );
    return true;
  }
}
