/** One pass over a post's tokens, which parts what is claimed from how it is said. */
import { ENGLISH, mayBeEnglishVerb, TENS } from "@/lib/drift/language/english.ts";
import type { Role } from "@/lib/drift/language/language.ts";
import { isIrregularForm } from "@/lib/drift/language/stem.ts";
import {
  FULL_STOP,
  isNumeral,
  isUnspaced,
  LINE_BREAK,
  parseNumeral,
  type Token,
} from "@/lib/drift/language/tokens.ts";
import { myriadOf, piecesOf, UNSPACED_POLES } from "@/lib/drift/language/unspaced.ts";
import { type Vocabulary, vocabularyFor } from "@/lib/drift/language/vocabulary.ts";
import { bare, NAME, OPENS_LINE, QUOTED, type Signature, termOf } from "./signature.ts";
import { SignatureBuilder } from "./signature_builder.ts";

/** How many of each kind of marker a post holds. */
export interface Stance {
  hedges: number;
  boosters: number;
  attributions: number;
}

/** What sort of utterance a post is. */
export interface Manner {
  /** It opens by speaking of its author or its reader, or keeps doing so. */
  isPersonal: boolean;
  isChatter: boolean;
  /** Something is said of something. Only English is examined for this. */
  hasPredicate: boolean;
  isPast: boolean;
  isFuture: boolean;
  /** It calls something false before saying what, as an answer does. */
  rebuts: boolean;
}

export interface Reading {
  signature: Signature;
  stance: Stance;
  manner: Manner;
  /** The terms that name whom it is attributed to. */
  cited: number[];
  /** Words and numbers other than stance markers. Two characters of an unspaced script count as one. */
  words: number;
}

const UNSPACED_NEGATION_REACH = 3;
const LONGEST_SOURCE = 4;
/** A pronoun among this many first terms is taken for the subject. */
const OPENING_TERMS = 2;

/** From 0 to 1, where a plain statement is 0.5. Attribution does not move it. */
export function assertiveness({ hedges = 0, boosters = 0 }: Partial<Stance>): number {
  return Math.min(1, Math.max(0, 0.5 + 0.25 * (boosters - hedges)));
}

export function readTokens(tokens: Token[], langs: readonly string[] = []): Reading {
  return new Reader(tokens, vocabularyFor(tokens, langs)).read();
}

class Reader {
  readonly #builder = new SignatureBuilder();
  readonly #stance: Stance = { hedges: 0, boosters: 0, attributions: 0 };
  readonly #cited: number[] = [];
  readonly #manner: Manner;
  /** In a headline with every word capitalized, a capital marks no name. */
  readonly #trustsCapitals: boolean;
  #words = 0;
  #pronouns = 0;
  #opensLine = false;

  constructor(readonly tokens: Token[], readonly vocabulary: Vocabulary) {
    const hasPredicate = vocabulary.language !== ENGLISH ||
      tokens.some(({ text }) => text.charCodeAt(0) > 0x7f);
    this.#manner = {
      isPersonal: false,
      isChatter: false,
      hasPredicate,
      isPast: false,
      isFuture: false,
      rebuts: false,
    };
    this.#trustsCapitals =
      tokens.some(({ text, isCapital }) => !isCapital && text.length > 3 && !isNumeral(text)) ||
      tokens.length < 6;
  }

  read(): Reading {
    for (let at = 0; at < this.tokens.length;) at = this.#take(at);
    const signature = this.#builder.finish();
    return { signature, stance: this.#stance, manner: this.#manner, cited: this.#cited, words: this.#words };
  }

  /** Reads what starts at a token, and returns the place of the next. */
  #take(at: number): number {
    const token = this.tokens[at]!;
    this.#opensLine ||= token.gap === LINE_BREAK;
    if (token.gap) this.#builder.endClause({ endsSentence: token.gap >= FULL_STOP });
    const value = isNumeral(token.text)
      ? parseNumeral(token.text)
      : this.vocabulary.numberWords.get(token.text, token.hash);
    if (value !== undefined) return this.#takeNumber(value, at);
    if (isUnspaced(token.text)) {
      this.#takeUnspaced(token, at);
      return at + 1;
    }
    const phrase = this.vocabulary.phraseAt(this.tokens, at);
    const end = at + (phrase?.words.length ?? 1);
    const role = phrase ? this.#inContext(phrase.role, at, end) : "plain";
    if (role === "source-follows") return this.#takeSource(end);
    if (role === "plain") {
      this.#words += end - at - 1;
      this.#takeWord(end - 1);
    } else this.#mark(role);
    return end;
  }

  /** Some markers are ordinary words in some company. */
  #inContext(role: Role, at: number, end: number): Role {
    const { text, isCapital, gap } = this.tokens[at]!;
    const next = this.tokens[end];
    if (text === "may") {
      const isDate = [this.tokens[at - 1], next].some((token) => token && isNumeral(token.text));
      return (isCapital && !gap && this.#trustsCapitals) || (isDate && isCapital) || !next || next.gap
        ? "plain"
        : role;
    }
    // "No, it fell" negates nothing, and nor does "No. 1".
    if (role === "negator" && gap >= FULL_STOP && next?.gap) return "filler";
    if (text === "no" && next?.gap && isNumeral(next.text)) return "filler";
    if (role === "denial" && next?.text === "with") return "plain";
    if (role !== "loose-denial") return role;
    if (!next || next.gap) return "denial";
    return text !== "lies" && this.vocabulary.phraseAt(this.tokens, end) ? "denial" : "plain";
  }

  #takeWord(at: number): void {
    const token = this.tokens[at]!;
    const { language, poles } = this.vocabulary;
    const stem = language.stem(token.text), pole = poles.get(stem);
    const isName = token.isCapital && this.#isName(at);
    this.#words++;
    if (!isName) {
      this.#manner.hasPredicate ||= this.#builder.length > 0 && mayBeEnglishVerb(token.text);
      this.#manner.isPast ||= language.pastEnding.test(token.text) ||
        (language === ENGLISH && isIrregularForm(token.text));
    }
    this.#addStem(stem, pole, this.#flagsOf(token) | (isName ? NAME : 0));
  }

  #addStem(stem: string, pole: number | undefined, flags: number): void {
    if (pole === undefined) this.#builder.addTerm(termOf(stem) | flags);
    else this.#builder.addPole(pole, flags);
  }

  #isName(at: number): boolean {
    if (!this.#trustsCapitals) return false;
    const { text, gap } = this.tokens[at]!;
    const next = this.tokens[at + 1]?.gap ? undefined : this.tokens[at + 1];
    if (this.vocabulary.language.capitalizesNouns) {
      const before = gap ? undefined : this.tokens[at - 1];
      return !!next?.isCapital || (!!before?.isCapital && !before.gap);
    }
    if (!gap) return true;
    // A sentence's first word has a capital anyway. It is taken for a name if it is a lone singular subject.
    if (!next || next.isCapital) return next !== undefined;
    if (text.endsWith("s")) return false;
    const role = this.vocabulary.phraseAt(this.tokens, at + 1)?.role;
    return role
      ? role === "verb" || role === "past"
      : this.vocabulary.language !== ENGLISH || mayBeEnglishVerb(next.text);
  }

  #takeNumber(value: number, start: number): number {
    const { numberWords, multipliers } = this.vocabulary;
    const textAt = (at: number): string => this.tokens[at]?.text ?? "";
    let end = start + 1;
    const units = numberWords.get(textAt(end)) ?? (textAt(end) === "one" ? 1 : 10);
    if (units < 10 && TENS.has(textAt(start))) {
      value += units;
      end++;
    }
    for (; end < start + 3 && multipliers.has(textAt(end)); end++) value *= multipliers.get(textAt(end)) ?? 1;
    // 1万5000 is one number.
    let whole = 0;
    for (; textAt(end).length === 1 && myriadOf(textAt(end)) && isNumeral(textAt(end + 1)); end += 2) {
      whole += value * myriadOf(textAt(end))!;
      value = parseNumeral(textAt(end + 1));
    }
    this.#words++;
    this.#manner.hasPredicate = true;
    this.#builder.addNumber(whole + value * (myriadOf(textAt(end)) ?? 1), this.#flagsOf(this.tokens[start]!));
    return end;
  }

  #takeUnspaced(token: Token, at: number): void {
    const isCounted = myriadOf(token.text) && isNumeral(this.tokens[at - 1]?.text ?? "x");
    let clauseStart = this.#builder.length;
    for (const piece of piecesOf(token.text.slice(isCounted ? 1 : 0))) {
      if ("terms" in piece) {
        this.#words += piece.length / 2;
        clauseStart = this.#builder.length;
        for (const term of piece.terms) this.#addStem(term, UNSPACED_POLES.get(term), this.#flagsOf(token));
      } else if (piece.role === "source-precedes") {
        this.#stance.attributions++;
        this.#cited.push(
          ...this.#builder.takeBack(Math.min(LONGEST_SOURCE, this.#builder.length - clauseStart)).map(bare),
        );
      } else this.#mark(piece.role, UNSPACED_NEGATION_REACH);
    }
  }

  /** The source runs on through a name, or up to a comma that comes soon. */
  #takeSource(start: number): number {
    const { tokens, vocabulary } = this;
    while (vocabulary.phraseAt(tokens, start)?.role === "filler") start++;
    const first = tokens[start];
    if (!first || isUnspaced(first.text) || isNumeral(first.text)) return start;
    if (vocabulary.phraseAt(tokens, start)?.role === "personal") return start;
    const comma = tokens.slice(start + 1, start + 1 + LONGEST_SOURCE).findIndex(({ gap }) => gap);
    let end = start + 1;
    for (; end < start + LONGEST_SOURCE && tokens[end] && !tokens[end]!.gap; end++) {
      if (vocabulary.phraseAt(tokens, end) || !(comma >= 0 || tokens[end]!.isCapital)) break;
    }
    const words = tokens.slice(start, end).map(({ text }) => text);
    this.#stance.attributions++;
    if (!words.some((word) => vocabulary.vagueSources.has(word))) {
      this.#cited.push(...words.map((word) => termOf(vocabulary.language.stem(word))));
    }
    return end;
  }

  #flagsOf({ isQuoted }: Token): number {
    const flags = (isQuoted ? QUOTED : 0) | (this.#opensLine ? OPENS_LINE : 0);
    this.#opensLine = false;
    return flags;
  }

  #mark(role: Role, reach?: number): void {
    const manner = this.#manner, builder = this.#builder;
    if (role === "hedge" || role === "booster" || role === "hearsay" || role === "source-precedes") {
      this.#stance[role === "hedge" ? "hedges" : role === "booster" ? "boosters" : "attributions"]++;
      if (role === "source-precedes") this.#cited.push(...builder.lastTerms(1).map(bare));
      return;
    }
    this.#words++;
    if (role === "verb" || role === "past" || role === "future") manner.hasPredicate = true;
    if (role === "past") manner.isPast = true;
    else if (role === "future") manner.isFuture = true;
    else if (role === "chatter") manner.isChatter = true;
    else if (role === "personal") {
      manner.isPersonal ||= builder.length < OPENING_TERMS || ++this.#pronouns > 1;
    } else if (role === "agent") builder.isPassive = true;
    else if (role === "denial") {
      builder.denied = true;
      manner.rebuts ||= builder.length === 0 && !builder.hasNegator;
    } else if (role === "negator" || role === "trailing-negator") {
      manner.hasPredicate = true;
      builder.negate({ isTrailing: role === "trailing-negator", reach });
    }
  }
}
