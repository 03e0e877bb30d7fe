/** Decides which claim a post belongs to: its own, its link's, or that of the post that it quotes or denies. */
import { sha256 } from "@/lib/base/hash.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import { type Claim, fingerprintOf, passesGate, readClaim, readText } from "@/lib/drift/claims/claim.ts";
import type { Assignment, Clusterer, ClusterLink } from "@/lib/drift/claims/clusterer.ts";
import { compareSignatures, UNWEIGHTED } from "@/lib/drift/claims/compare.ts";
import type { ClaimConfig } from "@/lib/drift/claims/config.ts";
import { type Evidence, langsOf, parentOf, readEvidence, textOf } from "@/lib/drift/claims/evidence.ts";
import { withoutFrame } from "@/lib/drift/claims/frame.ts";
import { sketchOf } from "@/lib/drift/claims/keys.ts";
import { decodeSignature, isNegative, type Signature } from "@/lib/drift/claims/signature.ts";
import { featuresOf, type PostFeatures } from "@/lib/drift/rules/features.ts";
import { alteredWords, quotationOf, restates } from "@/lib/drift/rules/pairing.ts";
import { contradictionOf } from "@/lib/drift/store/clusters.ts";
import { clustersWithLink } from "@/lib/drift/store/keys.ts";
import { alikeOfAuthor, findPostAt, type StoredPost } from "@/lib/drift/store/posts.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Filing extends Assignment {
  evidence: Evidence;
  features: PostFeatures;
  /** The words under which it is filed. Absent where they are another post's. */
  words?: { text: string; claim: Claim };
  isStatement: boolean;
}

interface Post {
  did: string;
  authorId: number | undefined;
  /** Its id, if this is an edit. */
  id: number | undefined;
  record: JsonObject;
}

type Placement = Omit<Filing, "evidence" | "features">;

/** A post of up to this many terms that states nothing checkable is a remark on what it attaches. */
const LONGEST_REMARK = 6;
const POSTS_PER_LINK = 20;

export class Filer {
  constructor(readonly db: Database, readonly clusterer: Clusterer, readonly config: ClaimConfig) {}

  /** `undefined` if the post makes no claim and passes none on. */
  file(post: Post): Filing | undefined {
    const { record } = post;
    const text = textOf(record), langs = langsOf(record), evidence = readEvidence(record);
    const claim = readText(text, langs);
    const quoted = this.#other(evidence.quoted, post);
    const mayDeny = !claim.isQuestion && (isNegative(claim.signature) || claim.signature.directions !== 0);
    const denied = [quoted, mayDeny ? this.#other(parentOf(record), post) : undefined]
      .find((other) => other && mayDeny && denies(claim, decodeSignature(other.signature)))?.clusterId;

    const makesClaim = passesGate(claim, this.config);
    const isRemark = !makesClaim || (!claim.isCheckable && claim.signature.terms.length <= LONGEST_REMARK);
    const placement =
      (isRemark ? this.#placeRemark(claim, { evidence, langs, quoted, denied }) : undefined) ??
        (makesClaim ? this.#placeOwn(post, { text, claim }, denied) : undefined);
    if (!placement) return undefined;

    const features = placement.isStatement ? featuresOf(claim, text, record.createdAt) : {};
    if (evidence.links.length > 0) features.links = evidence.links;
    if (placement.isStatement) noteAttachments(features, { did: post.did, claim, evidence, quoted, langs });
    const { cluster, founded, isMember, words, isStatement } = placement;
    return { cluster, founded, isMember, words, isStatement, evidence, features };
  }

  #other(uri: string | undefined, { id }: Post): StoredPost | undefined {
    const other = uri === undefined ? undefined : findPostAt(this.db, uri);
    return other?.id === id ? undefined : other;
  }

  #placeOwn(
    { authorId, id }: Post,
    { text, claim: whole }: { text: string; claim: Claim },
    denied?: number,
  ): Placement {
    const ownPostsLike = (like: Signature): { id: number; clusterId: number; signature: Signature }[] =>
      (authorId === undefined ? [] : alikeOfAuthor(this.db, authorId, sketchOf(like))).flatMap((post) => {
        const signature = decodeSignature(post.signature);
        return signature ? { id: post.id, clusterId: post.clusterId, signature } : [];
      });
    const alike = ownPostsLike(whole.signature);
    const others = new Map(alike.filter((post) => post.id !== id).map((post) => [post.id, post.signature]));
    const signature = withoutFrame(whole.signature, [...others.values()]);
    const claim = signature.frame ? { ...whole, signature, fingerprint: fingerprintOf(signature) } : whole;

    // An author's restatement stays with the first statement, however long ago that was and wherever it went.
    const earlier = (signature.frame ? ownPostsLike(signature) : alike).find((post) =>
      restates(signature, post.signature)
    );
    const { cluster, founded, isMember } = this.clusterer.assign(claim, {
      belongsTo: earlier?.clusterId,
      near: denied === undefined ? [] : [denied],
    });
    if (founded && denied !== undefined && founded.link?.relation !== "contradiction") {
      founded.link = answerTo(denied);
    }
    return { cluster, founded, isMember, words: { text, claim }, isStatement: claim.isCheckable };
  }

  #placeRemark(
    remark: Claim,
    { evidence, langs, quoted, denied }: {
      evidence: Evidence;
      langs: string[];
      quoted?: StoredPost;
      denied?: number;
    },
  ): Placement | undefined {
    if (denied !== undefined) return this.#contradict(denied);
    const rebuts = remark.manner.rebuts && !remark.isQuestion;
    const { title = "", description = "" } = evidence.card ?? {};
    for (const text of evidence.card ? [title, `${title}. ${description}`] : []) {
      const claim = readClaim(text, this.config, langs);
      if (!claim) continue;
      // "False" above a headline denies it, unless the headline is itself the denial.
      if (!rebuts || isNegative(claim.signature)) {
        return { ...this.clusterer.assign(claim), words: { text, claim }, isStatement: false };
      }
      const opposite = readText(`False: ${text}`, langs);
      return {
        ...this.clusterer.assign(opposite),
        words: { text: `False: ${text}`, claim: opposite },
        isStatement: false,
      };
    }
    const cluster = quoted?.clusterId ??
      evidence.links.values().flatMap((link) => clustersWithLink(this.db, link, POSTS_PER_LINK)).next().value;
    if (cluster === undefined) return undefined;
    return rebuts && !quoted
      ? this.#contradict(cluster)
      : { cluster, founded: null, isMember: false, isStatement: false };
  }

  /** "This is false" has no words to be filed under, so it joins whatever already contradicts the claim. */
  #contradict(denied: number): Placement {
    const known = contradictionOf(this.db, denied);
    const founded = known === undefined ? { link: answerTo(denied) } : null;
    return { cluster: known ?? this.clusterer.takeId(), founded, isMember: false, isStatement: false };
  }
}

function answerTo(cluster: number): ClusterLink {
  return { cluster, relation: "contradiction", reason: "polarity", similarity: 1 };
}

/** It opens by calling the other false, or is mostly the other's words with the opposite polarity. */
function denies({ manner, signature }: Claim, other: Signature | null): boolean {
  // "Fake!" under a post that says "this is a hoax" agrees with it.
  if (!other || other.denied) return false;
  if (manner.rebuts) return true;
  const { shared, conflict } = compareSignatures(signature, other, UNWEIGHTED);
  return conflict === "polarity" && shared >= Math.max(2, 0.6 * signature.terms.length);
}

function noteAttachments(
  features: PostFeatures,
  { did, claim, evidence: { card, quoted: uri }, quoted, langs }: {
    did: string;
    claim: Claim;
    evidence: Evidence;
    quoted: StoredPost | undefined;
    langs: string[];
  },
): void {
  if (uri !== undefined && splitUri(uri).did !== did) features.quotes = sha256(uri).slice(0, 8);
  if (quotationOf(claim.signature).length === 0) return;
  // A card is only a summary of its page, so only what it quotes itself can be held against the post.
  const originals = [
    decodeSignature(quoted?.signature ?? null)?.terms ?? [],
    ...Object.values(card ?? {}).map((text) => quotationOf(readText(text, langs).signature)),
  ];
  const altered = Math.max(...originals.map((original) => alteredWords(claim.signature, original)));
  if (altered > 0) features.alteredWords = altered;
}
