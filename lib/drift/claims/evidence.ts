/** What a post offers in support of itself. */
import { sha256 } from "@/lib/base/hash.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";
import { linksIn, MAX_TEXT_LENGTH } from "./tokens.ts";

export const EVIDENCE_CLASSES = ["none", "link", "embed", "facet", "mixed"] as const;
export type EvidenceClass = typeof EVIDENCE_CLASSES[number];

export interface Evidence {
  /** `embed` is media or a quoted record, `facet` a mention or tag, and `mixed` two or more classes. */
  class: EvidenceClass;
  /** Eight hexadecimal digits for each link, medium and quoted record, sorted. */
  sources: string[];
}

const MAX_SOURCES = 8;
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
  const links = [...written, ...strings(media.map(({ external }) => objectOf(external).uri))];
  const blobs = media.flatMap(({ images, video }) => [video, ...objectsIn(images).map(({ image }) => image)]);
  const embeds = strings([quoted.uri, objectOf(quoted.record).uri, ...blobs.map(cidOf)]);

  const classes: EvidenceClass[] = [];
  if (links.length > 0) classes.push("link");
  if (embeds.length > 0) classes.push("embed");
  if (features.some(({ did, tag }) => typeof (did ?? tag) === "string")) classes.push("facet");
  const sources = [...new Set([...links.slice(0, MAX_ITEMS).map(canonicalLink), ...embeds])];
  return {
    class: classes.length > 1 ? "mixed" : classes[0] ?? "none",
    sources: sources.map((source) => sha256(source).slice(0, 8)).sort().slice(0, MAX_SOURCES),
  };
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
