/** Joins the clusters in memory to those on disk, and keeps the two alike as posts come and go. */
import { readClaim } from "@/lib/drift/claims/claim.ts";
import { Clusterer } from "@/lib/drift/claims/clusterer.ts";
import { type ClaimConfig, FINGERPRINT_VERSION } from "@/lib/drift/claims/config.ts";
import { decodeSignature } from "@/lib/drift/claims/signature.ts";
import { clustersToRestore, highestClusterId } from "@/lib/drift/store/clusters.ts";
import { ClaimKeys } from "@/lib/drift/store/keys.ts";
import { loadCluster, makeMember, successorIn } from "@/lib/drift/store/members.ts";
import { recentWordings, type StoredPost } from "@/lib/drift/store/posts.ts";
import { allWordings } from "@/lib/drift/store/wordings.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { writeMeta } from "@/lib/store/sqlite/meta.ts";

/** A shorter sweep would write the same pages more often, and a longer one would take more memory. */
const SWEEP_LENGTH = 30_000;

export class Memory {
  readonly clusterer: Clusterer;
  readonly keys: ClaimKeys;

  constructor(readonly db: Database, config: ClaimConfig) {
    const keys = this.keys = new ClaimKeys(db, SWEEP_LENGTH);
    if (writeMeta(db, "fingerprint_version", `${FINGERPRINT_VERSION}`)) this.#readWordingsAgain(config);
    const clusterer = this.clusterer = new Clusterer(config, {
      nextId: highestClusterId(db) + 1,
      longMemory: {
        clustersLike: (signature) => keys.clustersLike(signature),
        load: (id) => loadCluster(db, id),
      },
    });
    for (const id of clustersToRestore(db, config.maxClusters)) this.reload(id);
    for (const { wording, clusterId } of recentWordings(db, config.maxClusters)) {
      clusterer.remember(wording, clusterId);
    }
  }

  /** Called once a post's row is gone. Its cluster carries on through another post, if it has one. */
  release({ id, clusterId, isMember, signature: bytes }: StoredPost): void {
    const signature = isMember ? decodeSignature(bytes) : null;
    if (!signature) return;
    this.keys.remove({ id, signature });
    const successor = loadCluster(this.db, clusterId) ? undefined : successorIn(this.db, clusterId);
    if (successor) {
      makeMember(this.db, successor);
      this.keys.add(successor);
    }
    if (this.clusterer.forget(clusterId)) this.reload(clusterId);
  }

  /** Holds the cluster as it is stored. */
  reload(id: number): void {
    const saved = loadCluster(this.db, id);
    if (saved) this.clusterer.restore(saved);
  }

  /** Signatures of another version are passed over, but a cluster that kept some text goes on from that. */
  #readWordingsAgain(config: ClaimConfig): void {
    for (const { postId: id, clusterId, text } of allWordings(this.db)) {
      const signature = readClaim(text, config)?.signature;
      if (!signature) continue;
      makeMember(this.db, { id, clusterId, signature });
      this.keys.add({ id, signature });
    }
    this.keys.flush();
  }
}
