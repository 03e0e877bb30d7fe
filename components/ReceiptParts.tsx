import type { VNode } from "preact";
import type { Change, ShownRecord } from "@/lib/web/pages/receipt_view.ts";

/** A record's addresses are shown and never linked, so a label lends them no visitors. */
export function Pairs({ pairs }: { pairs: [string, string | number][] }): VNode {
  return (
    <dl class="pairs">
      {pairs.map(([name, text]) => (
        <div key={name}>
          <dt>
            <bdi>{name}</bdi>
          </dt>
          <dd>
            <bdi>{text}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function JudgedRecord(
  { record: { uri, cid, cidIsUnconfirmed, fields, more } }: { record: ShownRecord },
): VNode {
  return (
    <section class="card">
      <h3>
        <code>{uri.split("/").slice(3).join("/")}</code>
      </h3>
      <Pairs pairs={fields} />
      <p class="quiet">
        {more > 0 && `And ${more} more fields. `}
        {cid
          ? (
            <>
              CID <code>{cid}</code>
            </>
          )
          : "It came with no CID"}
        {cidIsUnconfirmed && ", which these words did not match when they arrived"}
      </p>
    </section>
  );
}

export function Changes({ changes }: { changes: Change[] }): VNode {
  if (changes.length === 0) {
    return <p class="quiet">Nothing that this page shows. The decision was stated again.</p>;
  }
  return (
    <dl class="pairs changes card">
      {changes.map(({ what, before, after }) => (
        <div key={what}>
          <dt>
            <bdi>{what}</bdi>
          </dt>
          <dd>
            <bdi class="was">{before || "nothing"}</bdi> <span role="img" aria-label="became">→</span>{" "}
            <bdi>{after || "nothing"}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}
