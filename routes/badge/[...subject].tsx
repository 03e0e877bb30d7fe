import { renderToString } from "preact-render-to-string";
import { locateNamed, notFound, publicSubject } from "@/lib/web/api/visibility.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

const COLOURS: Record<string, string> = {
  "high-quality": "#17634f",
  "standard": "#36588f",
  "likely-test": "#94400f",
};
const NAME_WIDTH = 50;

/** The badge holds the tier and nothing from the record. */
export const handler: Handlers = {
  GET({ params, state }) {
    const { labeler, subject } = locateNamed(state.service.db, params.subject ?? "", "label on that subject");
    const value = publicSubject(state.service.db, labeler, subject)?.verdict.tier;
    const tier = labeler.tiers.find((tier) => tier.value === value);
    if (!tier) throw notFound("label on that subject");
    const width = NAME_WIDTH + 18 + 7 * tier.name.length;
    const svg = (
      <svg
        xmlns="http://www.w3.org/2000/svg"
        width={width}
        height="22"
        role="img"
        aria-label={`Assay: ${tier.name}`}
      >
        <rect width={width} height="22" rx="4" fill={COLOURS[tier.value] ?? "#59625e"} />
        <path d={`M4 0H${NAME_WIDTH}V22H4a4 4 0 0 1-4-4V4a4 4 0 0 1 4-4`} fill="#1b211f" />
        <g fill="#fff" font-family="Verdana, DejaVu Sans, sans-serif" font-size="11" text-anchor="middle">
          <text x={NAME_WIDTH / 2} y="15">Assay</text>
          <text x={(NAME_WIDTH + width) / 2} y="15">{tier.name}</text>
        </g>
      </svg>
    );
    return new Response(renderToString(svg), {
      headers: { "content-type": "image/svg+xml", "cache-control": "max-age=300" },
    });
  },
};
