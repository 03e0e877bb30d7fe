/**
 * Most of a stored receipt or record is the same field names over again, so each such phrase is stored as two bytes.
 * JSON holds no control character, so text that was never packed unpacks to itself. Deflate would save more, but
 * costs ten times the time, and would hide from an operator's search of the file whether purged words are gone.
 */
import { Buffer } from "node:buffer";

const keys = (names: string): string[] => names.split(" ").map((name) => `"${name}":`);

/** A phrase's place is its code, and so part of the database's format: add to the end, and only with a migration. */
const PHRASES = [
  // Receipts
  '{"cause":"',
  '","configHash":"',
  '","decidedAt":"',
  'Z","format":2,"id":',
  ',"inputsHash":"',
  '","labeler":"',
  '","labels":[',
  '{"cts":"',
  'Z","seq":',
  ',"src":"',
  '","uri":"',
  '","val":"',
  '","ver":1}',
  '],"previous":"',
  '","ruleId":"',
  '","ruleVersion":',
  ',"salt":"',
  '","status":"published","subject":"',
  '","tier":"',
  '","verdict":{"breakdown":{',
  '},"notes":[',
  '],"score":',
  ',"signals":[',
  '],"tier":"',
  '{"code":"',
  '","field":"',
  // Their inputs
  '{"pdsHost":"',
  '","records":[',
  '{"cid":null,"uri":"at://',
  '/app.certified.actor.organization/self","value":null}',
  '/app.certified.actor.profile/self","value":null}',
  "/org.hypercerts.claim.activity/",
  '],"subject":"',
  "did:plc:",
  // Breakdowns
  ...keys(
    "avatar banner description displayName foundedDateAge foundedDateValid locationValid organizationType",
  ),
  ...keys("organizationUrlsPresent organizationUrlsResolve trustedPds websiteMatchesName websitePresent"),
  ...keys("websiteResolves titleQuality shortDescQuality descriptionQuality hasImage hasWorkScope"),
  ...keys("contributorQuality hasLocations hasDateRange hasRights repetitionFlags duplicateFields"),
  // Records
  '{"cid":"bafyrei',
  '","uri":"at://',
  '{"$type":"app.certified.actor.organization",',
  '{"$type":"app.certified.actor.profile",',
  '{"$type":"org.hypercerts.claim.activity',
  '{"$type":"org.hypercerts.defs#smallImage","image":',
  '{"$type":"org.hypercerts.defs#largeImage","image":',
  '{"$type":"org.hypercerts.defs#uri","uri":',
  '{"$type":"org.hypercerts.defs#descriptionString","value":',
  '{"$type":"blob","mimeType":"image/',
  '","ref":{"$link":"bafkrei',
  '"},"size":',
  "/app.certified.location/",
  'T00:00:00.000Z"',
  '"https://',
  ...keys("$type createdAt foundedDate location urls label url website visibility longDescription title"),
  ...keys("shortDescription image workScope contributors contributorIdentity identity contributionWeight"),
  ...keys("contributionDetails locations startDate endDate rights"),
  // Usual values
  "at://",
  "/app.certified.actor.organization/self",
  '{"cause":"backfill',
  ...['","val":"', '","ruleId":"', '","tier":"', '],"tier":"'].flatMap((key) =>
    ["high-quality", "standard", "likely-test"].map((tier) => key + tier)
  ),
];

/** A longer text is mostly its author's own words, and packing it would only keep the writer waiting. */
const LONGEST_PACKED = 20_000;

const codeAt = (at: number): string => String.fromCharCode(1 + (at >> 6), 0x30 + (at & 63));
const CODES = new Map(PHRASES.map((phrase, at) => [phrase, codeAt(at)]));
const PHRASES_BY_CODE = new Map(PHRASES.map((phrase, at) => [codeAt(at), phrase]));
const ANY_PHRASE = new RegExp(
  PHRASES.toSorted((a, b) => b.length - a.length).map((phrase) => phrase.replace(/[$.[\]{}]/g, "\\$&")).join(
    "|",
  ),
  "g",
);
// deno-lint-ignore no-control-regex
const ANY_CODE = /[\x01-\x07]./g;

/** A DID or a time that the text has already named is stored as this, and its place among the first ten. */
const AGAIN = "\x08";
const NAME = new RegExp(`did:plc:[a-z2-7]{24}|\\d{4}-\\d\\d-\\d\\dT[\\d:.]{12}|${AGAIN}\\d`, "g");

/** A hash is stored as this, and its bytes in base64. */
const HASH_MARK = "\x0b";
const HASH = /(?<=")[0-9a-f]{64}(?=")/g;
const PACKED_HASH = new RegExp(`${HASH_MARK}([\\w-]{43})`, "g");

/** `did` is one that is stored beside the text, and that unpacking it then needs too. */
export function pack(json: string, did?: string): string {
  if (json.length > LONGEST_PACKED) return json;
  const named = did === undefined ? [] : [did];
  return json.replace(NAME, (name) => {
    if (named.includes(name)) return AGAIN + named.indexOf(name);
    if (named.length < 10) named.push(name);
    return name;
  }).replace(HASH, (hex) => HASH_MARK + Buffer.from(hex, "hex").toString("base64url"))
    .replace(ANY_PHRASE, (phrase) => CODES.get(phrase) ?? phrase);
}

/** In SQL, it is `unpacked(column)`. */
export function unpack(stored: string, did?: string): string {
  if (stored.length > LONGEST_PACKED) return stored;
  const text = stored.replace(ANY_CODE, (code) => PHRASES_BY_CODE.get(code) ?? code)
    .replace(PACKED_HASH, (_, base64) => Buffer.from(base64, "base64url").toString("hex"));
  if (!text.includes(AGAIN)) return text;
  const named = did === undefined ? [] : [did];
  return text.replace(NAME, (name) => {
    if (name.startsWith(AGAIN)) return named[Number(name[1])] ?? name;
    named.push(name);
    return name;
  });
}
