import type { VNode } from "preact";
import type { Withheld } from "@/lib/store/decisions/withheld.ts";
import { readDossier } from "@/lib/web/desk/dossier.ts";
import { waited } from "@/lib/web/desk/wording.ts";
import { ActionForm, type Desk } from "./ActionForm.tsx";
import { ItemHistory, Verdicts } from "./Evidence.tsx";
import { Byline, SubjectLink } from "./SubjectLink.tsx";

/** The id of the form that an item's tick belongs to. */
export const BULK_FORM = "bulk";

export function HeldItem({ desk, entry }: { desk: Desk; entry: Withheld }): VNode {
  const of = readDossier(desk.service.db, entry.subject);
  return (
    <article class="card item held">
      <input type="checkbox" form={BULK_FORM} name="id" value={entry.id} aria-label={`Choose ${of.name}`} />
      <div>
        <h2>
          <SubjectLink of={of} />
        </h2>
        <Byline of={of} facts={[`waiting for ${waited(entry.createdAt)}`]} />
      </div>
      <div class="evidence">
        <Verdicts desk={desk} of={of} />
        <ItemHistory desk={desk} of={of} />
      </div>
      <ReviewForm desk={desk} id={entry.id} />
    </article>
  );
}

export function ReviewForm({ desk, id }: { desk: Desk; id: number }): VNode {
  return (
    <ActionForm desk={desk} values={{ id }} class="buttons">
      <button type="submit" name="action" value="release" class="primary">Release</button>
      <button type="submit" name="action" value="reject">Reject</button>
    </ActionForm>
  );
}
