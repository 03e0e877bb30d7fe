/**
 * Prints lib/labelers/detect/english_lookalikes.json: the few words of the `word-list` package (MIT) that the
 * detector's shapes would take for junk. The service then needs none of the other 270,000.
 */
import wordListPath from "word-list";
import { hasGluedTest, hasKeyRun, isHuddled, isMashed } from "@/lib/labelers/detect/shapes.ts";

export function englishLookalikes(): { glued: string; mashed: string } {
  const words = Deno.readTextFileSync(wordListPath).split("\n");
  const glued = words.filter(hasGluedTest);
  return {
    // These are looked for inside longer words, so one that holds another is not needed.
    glued: glued.filter((word) => !glued.some((other) => other !== word && word.includes(other))).join(" "),
    // The list has "qwerty" too.
    mashed: words.filter((word) =>
      [isMashed, isHuddled].some((looks) => looks({ raw: word, folded: word })) && !hasKeyRun(word)
    ).join(" "),
  };
}

if (import.meta.main) console.log(JSON.stringify(englishLookalikes(), null, 2));
