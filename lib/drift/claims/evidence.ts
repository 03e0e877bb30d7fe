/** What a post offers in support of itself. */
import { sha256 } from "@/lib/base/hash.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { linksIn, MAX_TEXT_LENGTH } from "@/lib/drift/language/tokens.ts";

export const EVIDENCE_CLASSES = ["none", "link", "embed", "facet", "mixed"] as const;
export type EvidenceClass = typeof EVIDENCE_CLASSES[number];

export interface Evidence {
  /** `embed` is media or a quoted record, `facet` a mention or tag, and `mixed` two or more classes. */
  class: EvidenceClass;
  /** Eight hexadecimal digits for each link, sorted. */
  links: string[];
  /** The URI of the record that it quotes. */
  quoted: string | undefined;
  /** What its link card says. */
  card: { title: string; description: string } | undefined;
}

const MAX_LINKS = 8;
const MAX_CARD_LENGTH = 500;
/** The app attaches a reaction GIF as a link card, but it is a picture. */
const GIF = /^https?:\/\/(?:[\w-]{1,63}\.){0,3}(?:tenor|giphy|klipy)\.com\//i;
const MAX_ITEMS = 64;
const TRACKING = /^(?:utm_|fbclid$|gclid$|igshid$|mc_[ce]id$|ref$|ref_src$|si$|smid$)/i;

export function readEvidence(record: unknown): Evidence {
  const post = objectOf(record);
  const features = objectsIn(post.facets).flatMap((facet) => objectsIn(facet.features));
  const embed = objectOf(post.embed);
  const media = [embed, objectOf(embed.media)];
  const quoted = objectOf(embed.record);

  // Clients shorten a link in the text, so its facet is the better copy.
  const faceted = strings(features.map(({ uri }) => uri));
  const written = faceted.length > 0 ? faceted : linksIn(textOf(post));
  const externals = media.map(({ external }) => objectOf(external)).filter(({ uri }) =>
    typeof uri === "string"
  );
  const card = externals.find(({ uri }) => !GIF.test(`${uri}`));
  const links = [...written, ...strings([card?.uri])];
  const blobs = media.flatMap(({ images, video }) => [video, ...objectsIn(images).map(({ image }) => image)]);
  const [quotedUri] = strings([quoted.uri, objectOf(quoted.record).uri]);

  const classes: EvidenceClass[] = [];
  if (links.length > 0) classes.push("link");
  if (quotedUri || strings(blobs.map(cidOf)).length > 0 || (externals.length > 0 && !card)) {
    classes.push("embed");
  }
  if (features.some(({ did, tag }) => typeof (did ?? tag) === "string")) classes.push("facet");
  const cardText = (value: unknown): string => strings([value]).join().slice(0, MAX_CARD_LENGTH);
  return {
    class: classes.length > 1 ? "mixed" : classes[0] ?? "none",
    links: [...new Set(links.slice(-MAX_LINKS).map(hashOfLink))].sort(),
    quoted: quotedUri,
    card: card && { title: cardText(card.title), description: cardText(card.description) },
  };
}

/** The same for every way of writing one page's address. */
export function hashOfLink(link: string): string {
  return sha256(canonicalLink(link.slice(0, MAX_TEXT_LENGTH))).slice(0, 8);
}

/** The URI of the post that a post answers. */
export function parentOf(record: unknown): string | undefined {
  return strings([objectOf(objectOf(objectOf(record).reply).parent).uri])[0];
}

export function langsOf(record: unknown): string[] {
  const { langs } = objectOf(record);
  return Array.isArray(langs) ? strings(langs.slice(0, 3)) : [];
}

/** The text of a post of any shape, cut to the length that is read. */
export function textOf(record: unknown): string {
  const { text } = objectOf(record);
  return typeof text === "string" ? text.slice(0, MAX_TEXT_LENGTH) : "";
}

/** Only tracking parameters go, since others may be what tells two pages apart. */
function canonicalLink(link: string): string {
  let end = link.length;
  while (end > 0 && ".,;:!?)\"'…".includes(link.charAt(end - 1))) end--;
  const url = URL.parse(`${link.includes("://") ? "" : "https://"}${link.slice(0, end)}`);
  if (!url) return link;
  const query = url.search.slice(1).split("&").filter((pair) =>
    pair && !TRACKING.test(pair.split("=", 1).join())
  );
  return `${url.hostname.replace(/^www\./, "")}${url.pathname.replace(/\/$/, "")}?${query.sort().join("&")}`;
}

function cidOf(blob: unknown): unknown {
  const { ref, cid } = objectOf(blob);
  return objectOf(ref).$link ?? cid;
}

function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

function objectsIn(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.slice(0, MAX_ITEMS).filter(isObject) : [];
}

function strings(values: unknown[]): string[] {
  return values.filter((value): value is string => typeof value === "string" && value !== "");
}
