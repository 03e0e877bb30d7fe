/**
 * Prints lib/labelers/detect/english_lookalikes.json: the few words of the `word-list` package (MIT) that the
 * detector's shapes would take for junk. The service then needs none of the other 270,000.
 */
import wordListPath from "word-list";
import { GLUED_TEST, isHuddled, isMashed, KEY_RUN } from "@/lib/labelers/detect/shapes.ts";

export function englishLookalikes(): { glued: string; mashed: string } {
  const words = Deno.readTextFileSync(wordListPath).split("\n");
  const glued = words.filter((word) => GLUED_TEST.test(word));
  return {
    // These are looked for inside longer words, so one that holds another is not needed.
    glued: glued.filter((word) => !glued.some((other) => other !== word && word.includes(other))).join(" "),
    // The list has "qwerty" too.
    mashed: words.filter((word) =>
      [isMashed, isHuddled].some((looks) => looks({ raw: word, folded: word })) && !KEY_RUN.test(word)
    ).join(" "),
  };
}

if (import.meta.main) console.log(JSON.stringify(englishLookalikes(), null, 2));
