import type { VNode } from "preact";
import { singleLine } from "@/lib/base/text/clean.ts";

export function Words({ caption, text }: { caption: VNode | string; text: string }): VNode {
  // Whoever sends a thousand empty lines must not push the queue off the page.
  const shown = text.replace(/\r\n?/g, "\n").split("\n").map(singleLine).join("\n").replace(/\n{3,}/g, "\n\n")
    .trim();
  return (
    <figure class="words">
      <figcaption>{caption}</figcaption>
      {shown ? <blockquote dir="auto">{shown}</blockquote> : <blockquote class="quiet">No text</blockquote>}
    </figure>
  );
}
