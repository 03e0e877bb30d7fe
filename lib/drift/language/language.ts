/** What the reader must know of a language: the words that frame a claim rather than make it. */
import { WordMap } from "./word_map.ts";

export type Role =
  /** Says nothing by itself. */
  | "filler"
  /** A filler that makes the words around it a sentence. */
  | "verb"
  /** Such a verb in the past tense. */
  | "past"
  /** Points to what is yet to happen. */
  | "future"
  /** Speaks of the author or the reader. */
  | "personal"
  /** Marks a greeting, a game or an advertisement. */
  | "chatter"
  /** Turns the sentence around: what follows is who did it. */
  | "agent"
  /** Ends in a word that would be a marker elsewhere, but is an ordinary word here. */
  | "plain"
  | "hedge"
  | "booster"
  /** Attribution to nobody in particular. */
  | "hearsay"
  /** Attribution whose source comes next. */
  | "source-follows"
  /** Attribution whose source came just before. */
  | "source-precedes"
  /** Negates what follows. */
  | "negator"
  /** Negates what came before. */
  | "trailing-negator"
  /** Rejects the whole claim. */
  | "denial"
  /** Rejects the claim unless it describes the next word, as in "fake passports". */
  | "loose-denial";

/** The scales on which two claims can point opposite ways. There is room for 15 in a signature. */
const SCALES = [
  "rise",
  "win",
  "approve",
  "safe",
  "legal",
  "guilty",
  "alive",
  "open",
  "support",
  "allow",
  "effective",
  "succeed",
  "positive",
] as const;

/** Lists are parted by spaces and written as `tokenize` leaves them. An underscore joins the words of a phrase. */
export interface Language {
  /** As in a post's `langs`. */
  code: string;
  roles: Partial<Record<Role, string>>;
  /** The words for each end of a scale, parted by a slash. */
  opposites: Partial<Record<typeof SCALES[number], string>>;
  /** The words for two, three and so on. "One" is a pronoun more often than a count. */
  counting: string;
  multipliers: Record<string, number>;
  /** Sources that name nobody. */
  vagueSources: string;
  /** Verb endings of the past tense. */
  pastEnding: RegExp;
  /** Spellings that suggest the language, for a post whose small words leave it open. */
  typical: RegExp;
  stem(word: string): string;
  /** A capital says less where every noun has one. */
  capitalizesNouns?: boolean;
}

export function list(words: string): string[] {
  return words.trim().split(/\s+/);
}

export function polesOf(opposites: Language["opposites"], stem: Language["stem"]): WordMap<number> {
  return new WordMap(
    SCALES.flatMap((scale, place) =>
      (opposites[scale]?.split("/") ?? []).flatMap((end, side) =>
        list(end).map((word) => [stem(word), 2 * place + side] as const)
      )
    ),
  );
}

/** Every phrase made of one of the first words and then one of the second. */
export function phrases(first: string, second: string): string {
  return list(first).flatMap((one) => list(second).map((other) => `${one}_${other}`)).join(" ");
}
