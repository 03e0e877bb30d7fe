/** Makes the forms of a word alike. */
import { list } from "./language.ts";
import { SYNONYMS } from "./synonyms.ts";
import { WordMap } from "./word_map.ts";

/** The cut serves any suffixing language that does not join words into compounds. */
const STEM_LENGTH = 6;

const IRREGULAR = new WordMap(
  list(
    `won:win lost:lose fell:fall fallen:fall rose:rise risen:rise died:die dies:die dead:die dying:die death:die
  deaths:die paid:pay took:take taken:take gave:give given:give made:make went:go gone:go goes:go came:come
  ran:run shot:shoot sold:sell bought:buy stole:steal stolen:steal broke:break broken:break found:find
  caught:catch built:build sent:send spent:spend met:meet held:hold left:leave struck:strike sank:sink
  sunk:sink began:begin begun:begin grew:grow grown:grow wrote:write written:write knew:know known:know
  chose:choose chosen:choose spoke:speak fought:fight men:man women:woman children:child lied:lie lying:lie
  sued:sue suing:sue used:use using:use told:tell led:lead fled:flee threw:throw thrown:throw drove:drive
  flew:fly blew:blow became:become brought:bring kept:keep hid:hide stood:stand tore:tear wore:wear ate:eat
  froze:freeze withdrew:withdraw burnt:burn saw:see seen:see`,
  )
    .map((pair) => pair.split(":") as [string, string]),
);

const HEADWORDS = new WordMap(
  SYNONYMS.flatMap((row) => row.map((word) => [withoutEnding(word), withoutEnding(row[0]!)])),
);

export function isIrregularForm(word: string): boolean {
  return IRREGULAR.get(word) !== undefined;
}

/** The endings are English. Other languages share this, so that a misjudged language changes few terms. */
export function stem(word: string): string {
  const base = withoutEnding(word);
  return (HEADWORDS.get(base) ?? base).slice(0, STEM_LENGTH);
}

function withoutEnding(word: string): string {
  let base = IRREGULAR.get(word) ?? word;
  if (base.length > 3 && base.endsWith("s") && !base.endsWith("ss")) base = base.slice(0, -1);
  if (base.length > 5 && base.endsWith("ing")) base = base.slice(0, -3);
  else if (base.length > 4 && base.endsWith("ed")) base = base.slice(0, -2);
  else if (base.length > 3 && base.endsWith("e")) base = base.slice(0, -1);
  if (base.length > 3) {
    if (base.endsWith("y")) base = `${base.slice(0, -1)}i`;
    else if (base.at(-1) === base.at(-2)) base = base.slice(0, -1);
  }
  return base;
}

/** No cut: compounds that begin alike name different things. */
export function stemGerman(word: string): string {
  return word.replace(/(?<=.{4})(?:ern|e[mnrst]?|[st])$/, "");
}
