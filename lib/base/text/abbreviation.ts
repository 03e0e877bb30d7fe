/**
 * Whether `letters` can be spelled from the beginnings of the words, in order, as "gfdl" or "unimelb" can.
 * Up to `maxSkipped` words of more than three letters may be passed over before the last one used.
 */
export function abbreviates(letters: string, words: readonly string[], maxSkipped: number): boolean {
  if (!canHold(words, letters)) return false;
  // The fewest words skipped with which each length of `letters` has been spelled.
  let skipped = new Map([[0, 0]]);
  for (const word of words) {
    const next = new Map<number, number>();
    const reach = (length: number, cost: number): void => {
      if (cost <= maxSkipped) next.set(length, Math.min(cost, next.get(length) ?? cost));
    };
    for (const [length, cost] of skipped) {
      reach(length, cost + (word.length > 3 ? 1 : 0));
      for (let used = 0; used < word.length && word[used] === letters[length + used]; used++) {
        reach(length + used + 1, cost);
      }
    }
    if (next.has(letters.length)) return true;
    skipped = next;
  }
  return false;
}

/** Most pairs fail this far cheaper test: the words have the letters in that order. */
function canHold(words: readonly string[], letters: string): boolean {
  const all = words.join("");
  for (let at = 0, from = 0; at < letters.length; at++) {
    if ((from = all.indexOf(letters.charAt(at), from) + 1) === 0) return false;
  }
  return true;
}
