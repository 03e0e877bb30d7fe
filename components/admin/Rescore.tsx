import type { VNode } from "preact";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import { emitModeOf } from "@/lib/labelers/contract/catalog.ts";
import { PREVIEW_SETTINGS } from "@/lib/web/desk/actions.ts";
import { readNamed } from "@/lib/web/desk/dossier.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import { ActionForm, type Desk } from "./ActionForm.tsx";
import { SubjectLink } from "./SubjectLink.tsx";

export function RescoreForm({ desk }: { desk: Desk }): VNode {
  return (
    <ActionForm desk={desk} values={{ action: "preview" }} class="fields settings">
      {Object.keys(PREVIEW_SETTINGS).map((name) => (
        <label key={name}>
          <code>{name}</code>
          <input
            name={name}
            value={desk.typed?.get(name) ?? String(Reflect.get(desk.service.config, name))}
          />
        </label>
      ))}
      <div class="buttons whole">
        <button type="submit">Preview</button>
        <span class="quiet">
          This changes nothing. To apply the values, set them and restart the service.
        </span>
      </div>
    </ActionForm>
  );
}

export function RescorePreview(
  { desk, preview: { moves, judged } }: { desk: Desk; preview: Preview },
): VNode {
  if (moves.length === 0) {
    return <p class="card empty">None of the {formatCount(judged)} subjects would change tier.</p>;
  }
  const { labelers, config } = desk.service;
  const modes = new Map(labelers.map((labeler) => [labeler.name, emitModeOf(config, labeler)]));
  return (
    <ul class="card log">
      {moves.map(({ labeler, from, to, count, examples }, index) => (
        <li key={index}>
          <b>{formatCount(count)} of {formatCount(judged)}</b>
          <span>
            {labeler}: {from ?? "no label"} → {to ?? "no label"}
            {modes.get(labeler) !== "emit" && (
              <div class="quiet">
                Its mode is{" "}
                {modes.get(labeler)}, so these stay unpublished, and count here even with today's values.
              </div>
            )}
            {examples.map(({ subject }) => (
              <div key={subject}>
                <SubjectLink of={readNamed(desk.service.db, subject)} />
              </div>
            ))}
          </span>
        </li>
      ))}
    </ul>
  );
}
