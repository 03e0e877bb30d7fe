/** The posts by which a cluster is known. */
import type { SavedCluster } from "@/lib/drift/claims/clusterer.ts";
import { decodeSignature, encodeSignature, type Signature } from "@/lib/drift/claims/signature.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface StoredMember {
  id: number;
  clusterId: number;
  signature: Signature;
}

const SELECT = "SELECT id, cluster_id AS clusterId, signature FROM drift_posts";

function readMembers(db: Database, rest: string, ...values: number[]): StoredMember[] {
  return db.all<{ id: number; clusterId: number; signature: Uint8Array | null }>(
    `${SELECT} ${rest}`,
    ...values,
  )
    .flatMap(({ id, clusterId, signature: bytes }) => {
      const signature = decodeSignature(bytes);
      return signature ? { id, clusterId, signature } : [];
    });
}

/** `undefined` if the cluster has no member, so that nothing can join it by resemblance. */
export function loadCluster(db: Database, id: number): SavedCluster | undefined {
  const members = readMembers(db, "INDEXED BY drift_members WHERE cluster_id = ? AND is_member", id);
  if (members.length === 0) return undefined;
  const posts = db.value<number>("SELECT posts FROM drift_clusters WHERE id = ?", id) ?? 1;
  return { id, members: members.map(({ signature }) => signature), posts };
}

export function readMember(db: Database, postId: number): StoredMember | undefined {
  return readMembers(db, "WHERE id = ?", postId)[0];
}

export function membersAfter(db: Database, postId: number): StoredMember[] {
  return readMembers(db, "NOT INDEXED WHERE id > ? AND is_member", postId);
}

export function newestMembers(db: Database, limit: number): StoredMember[] {
  return readMembers(db, "NOT INDEXED WHERE is_member ORDER BY id DESC LIMIT ?", limit);
}

/** A post that can stand for a cluster whose members have all gone. */
export function successorIn(db: Database, clusterId: number): StoredMember | undefined {
  const rest = `WHERE id IN (SELECT id FROM drift_posts WHERE cluster_id = ? AND wording IS NOT NULL LIMIT 50)
    AND signature IS NOT NULL ORDER BY id DESC LIMIT 1`;
  return readMembers(db, rest, clusterId)[0];
}

export function makeMember(db: Database, { id, signature }: StoredMember): void {
  db.run("UPDATE drift_posts SET is_member = 1, signature = ? WHERE id = ?", encodeSignature(signature), id);
}
