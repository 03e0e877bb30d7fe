import { marked } from "marked";
import { ROOT } from "./process.ts";

/** Every token of one of the manual's pages, nested ones included, in reading order. */
export function tokensOf(path) {
  const tokens = [];
  marked.walkTokens(marked.lexer(Deno.readTextFileSync(ROOT + path)), (token) => void tokens.push(token));
  return tokens;
}
