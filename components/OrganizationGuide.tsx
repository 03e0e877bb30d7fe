import { Marked } from "marked";
import { Fragment, h, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";

const GUIDE = await Deno.readTextFile(new URL("../docs/for-organizations.md", import.meta.url));
const STAND_IN_ADDRESS = "https://labeler.example.org";

/** The manual's pages are not served, so a link to one leads to the part of `/docs` that says the same. */
const SECTIONS: Record<string, string> = {
  "rubrics.md#organizations": "#org",
  "judgement.md#proof-of-a-website": "#proof",
  "review.md#appeals": "#appeals",
};

const HTML = new Marked({
  walkTokens(token): void {
    if (token.type === "link") token.href = SECTIONS[token.href] ?? token.href;
  },
  renderer: {
    heading: ({ depth }) => depth === 1 ? "" : false,
    codespan: ({ text }) => /^\/[a-z]+$/.test(text) && `<a href="${text}">${text}</a>`,
  },
}).parse(GUIDE, { async: false }).replaceAll("<pre>", '<pre tabindex="0">');

/** The manual's guide for organizations, without its title, and pointing at this site. */
export function OrganizationGuide({ site }: { site: string }): VNode {
  const html = HTML.replaceAll(STAND_IN_ADDRESS, () => renderToString(h(Fragment, null, site)));
  // deno-lint-ignore react-no-danger -- The text is the project's own, and rendering the address escapes it.
  return <section dangerouslySetInnerHTML={{ __html: html }} />;
}
