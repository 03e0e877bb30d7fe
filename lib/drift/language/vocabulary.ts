/** Each language's lists made ready for look-up, and the choice of one for a post. */
import { ENGLISH, TENS } from "./english.ts";
import { FRENCH } from "./french.ts";
import { GERMAN } from "./german.ts";
import { type Language, list, polesOf, type Role } from "./language.ts";
import { PORTUGUESE } from "./portuguese.ts";
import { SPANISH } from "./spanish.ts";
import type { Token } from "./tokens.ts";
import { WordMap } from "./word_map.ts";

export interface Phrase {
  words: string[];
  role: Role;
}

export const LANGUAGES = [ENGLISH, PORTUGUESE, SPANISH, GERMAN, FRENCH];
/** `langs` is often the app's language and not the post's, so it counts as this many words and no more. */
const WEIGHT_OF_DECLARATION = 1.5;
const WEIGHT_OF_SPELLING = 0.4;
const STANCE_ROLES: Role[] = ["hedge", "booster", "hearsay", "source-follows"];
/** One such word is enough to leave English on, since missing it would change what the post says. */
const TELLING_ROLES: Role[] = [...STANCE_ROLES, "negator", "trailing-negator", "denial"];

function phrasesOf({ roles }: Language): Phrase[] {
  return (Object.entries(roles) as [Role, string][])
    .flatMap(([role, entries]) => list(entries).map((entry) => ({ words: entry.split("_"), role })));
}

/** English stands behind every language, as posts mix it in. A language's own reading of a word comes first. */
export class Vocabulary {
  readonly numberWords: WordMap<number>;
  readonly multipliers: ReadonlyMap<string, number>;
  readonly vagueSources: ReadonlySet<string>;
  /** For a stem, twice the place of its scale, and one more at the scale's far end. */
  readonly poles: WordMap<number>;
  /** By their first word, the longest first. */
  readonly #phrases: WordMap<Phrase[]>;

  constructor(readonly language: Language) {
    const both = [...new Set([language, ENGLISH])];
    this.#phrases = new WordMap(Map.groupBy(
      both.flatMap(phrasesOf).sort((one, other) => other.words.length - one.words.length),
      ({ words }) => words[0]!,
    ));
    this.numberWords = new WordMap([
      ...list(language.counting).map((word, at) => [word, at + 2] as const),
      ...TENS,
    ]);
    this.multipliers = new Map(Object.entries({ ...ENGLISH.multipliers, ...language.multipliers }));
    this.vagueSources = new Set(both.flatMap(({ vagueSources }) => list(vagueSources)));
    this.poles = polesOf(language.opposites, language.stem);
  }

  phraseAt(tokens: Token[], at: number): Phrase | undefined {
    const token = tokens[at];
    return token &&
      this.#phrases.get(token.text, token.hash)?.find(({ words }) =>
        words.every((word, n) => word === tokens[at + n]?.text)
      );
  }
}

const VOCABULARIES = LANGUAGES.map((language) => new Vocabulary(language));
const DEFAULT_VOCABULARY = VOCABULARIES[0]!;
const PLACES = new Map(LANGUAGES.map(({ code }, place) => [code, place]));
const NO_VOTES = LANGUAGES.map(() => 0);

/** For a word, the languages whose lists have it by itself, and how much it tells. */
const speakersOf = new Map<string, { places: Set<number>; weight: number }>();
LANGUAGES.forEach((language, place) => {
  const multipliers = Object.keys(language.multipliers).map((word): Phrase => ({
    words: [word],
    role: "filler",
  }));
  for (const { words: [word = "", ...more], role } of [...phrasesOf(language), ...multipliers]) {
    // "Reportedly" in front of a German sentence must not make it English.
    if (more.length > 0 || (language === ENGLISH && STANCE_ROLES.includes(role))) continue;
    const isTelling = language !== ENGLISH && TELLING_ROLES.includes(role);
    speakersOf.getOrInsert(word, { places: new Set(), weight: isTelling ? 1.25 : 1 }).places.add(
      place,
    );
  }
});
const SPEAKERS = new WordMap(speakersOf);

/** The language with the most small words in the post. English serves where none has any. */
export function vocabularyFor(tokens: Token[], langs: readonly string[]): Vocabulary {
  const votes = NO_VOTES.slice();
  for (const tag of langs) {
    const place = PLACES.get(tag.slice(0, 3).toLowerCase().replace("-", ""));
    if (place !== undefined) votes[place] = WEIGHT_OF_DECLARATION;
  }
  for (const { text, hash, isCapital, gap } of tokens) {
    const speakers = SPEAKERS.get(text, hash);
    // "Los Angeles" and "De Niro" say little of the sentence around them.
    if (speakers) {
      for (const place of speakers.places) votes[place]! += speakers.weight / (isCapital && !gap ? 4 : 1);
    }
  }
  if (votes.every((vote, place) => place === 0 || vote < Math.max(1, votes[0]!))) return DEFAULT_VOCABULARY;
  LANGUAGES.forEach(({ typical }, place) => {
    votes[place]! += Math.min(2, tokens.filter(({ text }) => typical.test(text)).length) * WEIGHT_OF_SPELLING;
  });
  // One small word is too little to leave English on: "die", "war" and "son" are English too.
  const most = Math.max(...votes);
  return most > 1 ? VOCABULARIES[votes.indexOf(most)]! : DEFAULT_VOCABULARY;
}
