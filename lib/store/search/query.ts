/** Reads what was typed into the search box. */
import { fold, singleLine } from "@/lib/base/text/clean.ts";
import { shortAddress } from "@/lib/base/urls.ts";
import { withoutApostrophes } from "./entry.ts";
import type { Word } from "./indexes.ts";

/** Text beyond these limits is ignored. */
export const LONGEST_QUERY = 600;
const MOST_WORDS = 10;
/** A shorter word would match the letters of many a DID by chance. */
const SHORTEST_IDENTIFIER = 5;

/** The lists of words that it may stand for, the most literal first. The first that finds anything counts. */
export function readingsOf(query: string): Word[][] {
  const typed = fold(singleLine(query.toWellFormed())).split(/\s+/).filter(Boolean);
  const literal = typed.map((word) => addressIn(word) ?? word.replace(/^@(?=.)/, ""));
  const loose = literal.flatMap((word) => {
    const bare = word.replace(/^\p{P}+|\p{P}+$/gu, "");
    return /\.\p{L}{2}/u.test(bare) ? hostIn(bare) : bare.split(/[\p{Pd}'’,;:/、・]/u);
  });
  const distinct = new Map(
    [literal, loose].map((words) => words.map(withoutApostrophes)).map((
      words,
    ) => [words.join(" "), new Set(words.filter(Boolean))]),
  );
  return [...distinct.values()].filter(({ size }) => size > 0).map((words) =>
    [...words].sort((a, b) => b.length - a.length).slice(0, MOST_WORDS).map(spellingsOf)
  );
}

function spellingsOf(word: string): Word {
  const mayBeIdentifier = word.length >= SHORTEST_IDENTIFIER && /^[\w.:%~-]+$/.test(word);
  return mayBeIdentifier ? [word, word.toUpperCase()] : [word];
}

function addressIn(word: string): string | undefined {
  const url = /^(https?:\/\/|www\.)./.test(word) && URL.parse(word.replace(/^www\./, "https://"));
  return url ? shortAddress(url) : undefined;
}

function hostIn(word: string): string {
  return URL.parse(`https://${word}`)?.hostname ?? word;
}
