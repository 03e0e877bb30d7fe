import type { VNode } from "preact";
import { type Action, ACTIONS } from "@/lib/store/decisions/actions.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { readNamed } from "@/lib/web/desk/dossier.ts";
import { actorName } from "@/lib/web/desk/wording.ts";
import { capitalize, formatCount, formatTime, plural } from "@/lib/web/pages/format.ts";
import { SubjectLink } from "./SubjectLink.tsx";

/** One entry of the log, as a sentence. */
export function ActionLine({ db, entry }: { db: Database; entry: Action }): VNode {
  const { takenAt, actor, action, detail, words, count, subjects } = entry;
  // An answer reads "granted appeal 3 on …".
  const [, answered, rest = detail] = /^((?:appeal|report) \d+)(?:, )?(.*)/.exec(detail) ?? [];
  const more = count - subjects.length;
  return (
    <li>
      <time>{formatTime(takenAt)}</time>
      <span>
        <b>{actor.includes(":") ? actorName(db, actor) : capitalize(actorName(db, actor))}</b>{" "}
        {ACTIONS[action]}
        {answered && ` ${answered} on`} {subjects.map((subject, index) => (
          <span key={subject}>
            {index > 0 && ", "}
            <SubjectLink of={readNamed(db, subject)} />
          </span>
        ))}
        {more > 0 && (subjects.length > 0 ? ` and ${formatCount(more)} more` : plural(more, "subject"))}
        {rest && ` (${rest})`}
        {words && (
          <>
            : <bdi class="quiet">{words}</bdi>
          </>
        )}
      </span>
    </li>
  );
}
