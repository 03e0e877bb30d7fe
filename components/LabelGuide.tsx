import type { VNode } from "preact";
import type { Scheme } from "@/lib/web/pages/scheme.ts";
import { TierBadge } from "./TierBadge.tsx";

/** Labels that come from a score are spelled out. The many others are folded away. */
export function LabelGuide({ schemes }: { schemes: Scheme[] }): VNode {
  const isScored = ({ criteria }: Scheme): boolean => criteria.length > 0;
  return (
    <>
      <div class="columns even">
        {schemes.filter(isScored).map((scheme) => (
          <section key={scheme.name} class="card">
            <h3>On {scheme.noun.many}</h3>
            <Meanings scheme={scheme} />
          </section>
        ))}
      </div>
      {schemes.filter((scheme) => !isScored(scheme)).map((scheme) => (
        <details key={scheme.name} class="card fold">
          <summary>On {scheme.noun.many}</summary>
          <Meanings scheme={scheme} />
        </details>
      ))}
    </>
  );
}

function Meanings({ scheme: { tiers } }: { scheme: Scheme }): VNode {
  return (
    <dl class="meanings">
      {tiers.map(({ value, description, minScore }) => (
        <div key={value}>
          <dt>
            <TierBadge value={value} tiers={tiers} />
          </dt>
          <dd>{description} {!!minScore && <span class="quiet">From {minScore} points.</span>}</dd>
        </div>
      ))}
    </dl>
  );
}
