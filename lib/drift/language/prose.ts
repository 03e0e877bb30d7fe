/** Takes out of a post what is addressed to readers or to search, and says nothing. */
import { list } from "./language.ts";
import { MAX_TEXT_LENGTH, tokenize, withoutLinks } from "./tokens.ts";
import { LANGUAGES } from "./vocabulary.ts";

const MENTION = /(?<![\p{L}\p{N}])@\w[\w.-]{0,252}/gu;
const CREDITED_HANDLE =
  /\b(?:via|per|h\/t|source)[:\s]{1,3}@(\w{1,63})|@(\w{1,63})[\w.-]{0,190} (?:report(?:s|ed)|says?|said)\b/gi;
/** "According to" and its like, as tokens that each follow an underscore. */
const LEADS_TO_SOURCE = LANGUAGES.flatMap(({ roles }) => list(roles["source-follows"] ?? "")).filter(Boolean)
  .map((phrase) => `_${phrase}`);
const LONGEST_LEAD = 20;
/** One tag may be a word of the sentence. Two or more in a row are an index. */
const RUN_OF_TAGS = /[#＃][\p{L}\p{M}\p{N}_]{1,100}(?:[\s,]{0,4}[#＃][\p{L}\p{M}\p{N}_]{1,100})+/gu;
/** Feeds and archives often leave HTML's escapes in. */
const ESCAPED_APOSTROPHE = /&(?:[lr]squo|apos|#0?39|#821[67]);/g;
const ESCAPE = /& ?(?:amp|gt|lt|quot|nbsp|[lr]dquo|[mn]dash|hellip|#\d{2,5})\b ?;?/g;
const BEFORE_BYLINE = /\||->|[→•]| [-–—] /g;
/** Words that make a longer tail, or one after a dash, a byline too. */
const SENDS_ELSEWHERE =
  /\b(?:via|read (?:more|the|on|it)|more (?:info|at|from|on)|full story|follow|subscribe)\b/i;
const [MOST_WORDS_IN_BYLINE, MOST_WORDS_IN_POINTER] = [5, 12];
const FEWEST_WORDS_IN_BODY = 3;

/** The text that is read for a claim: bounded, without links, mentions, runs of hashtags or a byline. */
export function proseOf(text: string): string {
  return withoutByline(withoutAddressing(text));
}

/** The words that `proseOf` drops although they may name a source: a credited handle's first part, and a byline. */
export function creditsIn(text: string): string {
  const bounded = text.slice(0, MAX_TEXT_LENGTH);
  const handles = bounded.includes("@")
    ? [...bounded.matchAll(CREDITED_HANDLE)].map(([, after, before]) => after ?? before)
    : [];
  const prose = bounded.search(BEFORE_BYLINE) < 0 ? "" : withoutAddressing(bounded);
  return [...handles, prose.slice(withoutByline(prose).length)].join(" ").trim();
}

/** The runs of hashtags that `proseOf` drops, as words. */
export function tagsIn(text: string): string {
  return text.slice(0, MAX_TEXT_LENGTH).match(RUN_OF_TAGS)?.join(" ").replace(/[#＃]/g, " ") ?? "";
}

function withoutAddressing(text: string): string {
  let prose = withoutLinks(text.slice(0, MAX_TEXT_LENGTH));
  if (prose.includes("@")) prose = prose.replace(MENTION, inPlaceOfMention);
  if (prose.includes("&")) prose = prose.replace(ESCAPED_APOSTROPHE, "'").replace(ESCAPE, " ");
  if (/[#＃]/.test(prose)) prose = prose.replace(RUN_OF_TAGS, " ");
  return prose;
}

/** A handle that is given as the source leaves a name, or the claim's own first words would be taken for one. */
function inPlaceOfMention(mention: string, at: number, text: string): string {
  const before = text.slice(Math.max(0, at - LONGEST_LEAD), at);
  if (!/\p{L} $/u.test(before)) return " ";
  const lead = tokenize(before).map((token) => `_${token.text}`).join("");
  const name = /\p{L}+/u.exec(mention)?.[0];
  return name && LEADS_TO_SOURCE.some((phrase) => lead.endsWith(phrase)) ? `${name},` : " ";
}

/** Feeds end a headline with the outlet and the like: "Ports shut | Harbour Desk | More news". */
function withoutByline(prose: string): string {
  for (const { index, 0: mark } of [...prose.matchAll(BEFORE_BYLINE)].slice(-4).reverse()) {
    const body = prose.slice(0, index), tail = prose.slice(index);
    const mostWords = SENDS_ELSEWHERE.test(tail)
      ? MOST_WORDS_IN_POINTER
      : mark[0] === " "
      ? 0
      : MOST_WORDS_IN_BYLINE;
    if (wordsIn(tail) > mostWords || wordsIn(body) < FEWEST_WORDS_IN_BODY) break;
    prose = body;
  }
  return prose;
}

/** A long run of letters is several words of an unspaced script. */
function wordsIn(text: string): number {
  return text.match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,3}|[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
    ?.length ?? 0;
}
