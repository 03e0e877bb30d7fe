import assert from "node:assert/strict";
import { existsSync, globSync } from "node:fs";
import { dirname, join } from "node:path";
import { tokensOf } from "@/tests/support/markdown.ts";
import { ROOT } from "@/tests/support/process.ts";

const PAGES = globSync(["*.md", "docs/*.md"], { cwd: ROOT });

const linksOf = (page) =>
  tokensOf(page).filter(({ type, href }) => ["link", "image"].includes(type) && !URL.canParse(href))
    .map(({ href }) => {
      const [path, anchor] = href.split("#");
      return { href, anchor, target: path ? join(dirname(page), path) : page };
    });

/** As GitHub makes them. */
const anchorsOf = (page) =>
  tokensOf(page).filter(({ type }) => type === "heading")
    .map(({ text }) => text.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));

Deno.test("every relative link and anchor in the manual resolves", () => {
  const broken = PAGES.flatMap((page) =>
    linksOf(page)
      .filter(({ target, anchor }) =>
        !existsSync(ROOT + target) || (anchor && !anchorsOf(target).includes(anchor))
      )
      .map(({ href }) => `${page}: ${href}`)
  );
  assert.deepEqual(broken, []);
});

Deno.test("the README leads to every page of the manual", () => {
  const linked = linksOf("README.md").map(({ target }) => target);
  assert.deepEqual(PAGES.filter((page) => !linked.includes(page)), ["README.md"]);
});
