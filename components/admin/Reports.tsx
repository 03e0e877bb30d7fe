import type { VNode } from "preact";
import { Words } from "@/components/appeal/Words.tsx";
import { GRANT_REASONS } from "@/lib/engine/commands/appeals.ts";
import { MAX_TEXT_LENGTH } from "@/lib/engine/commands/inputs.ts";
import { likelyGrant } from "@/lib/engine/commands/likely_grant.ts";
import { pinRefusal } from "@/lib/engine/commands/pins.ts";
import { isMuted } from "@/lib/store/decisions/mutes.ts";
import type { Report } from "@/lib/store/decisions/reports.ts";
import { type Named, readDossier } from "@/lib/web/desk/dossier.ts";
import { actorName, waited } from "@/lib/web/desk/wording.ts";
import { capitalize, formatTime } from "@/lib/web/pages/format.ts";
import { ActionForm, type Desk } from "./ActionForm.tsx";
import { ItemHistory, Verdicts } from "./Evidence.tsx";
import { ExpiryField, ReasonField, TierField } from "./PinForms.tsx";
import { Byline, Label, SubjectLink } from "./SubjectLink.tsx";

interface Props {
  desk: Desk;
  report: Report;
}

export function ReportItem({ desk, report }: Props): VNode {
  const of = readDossier(desk.service.db, report.about);
  const when = report.resolvedAt === null
    ? `waiting for ${waited(report.createdAt)}`
    : formatTime(report.createdAt);
  return (
    <article class="card item two-sided">
      <div>
        <h2>
          <SubjectLink of={of} />
        </h2>
        <Byline of={of} facts={[when]} />
        <Verdicts desk={desk} of={of} />
        <ItemHistory desk={desk} of={of} />
      </div>
      <Conversation desk={desk} report={report} of={of} />
    </article>
  );
}

/** What was sent, and the answer or the form for it. */
export function Conversation({ desk, report, of }: Props & { of: Named }): VNode {
  const { id, kind, reasonType, reportedBy, reason, outcome, grantedTier, reply, resolution } = report;
  const { db } = desk.service;
  const caption = kind === "appeal"
    ? `Appeal ${id}, from its owner`
    : `Report ${id} (${reasonType.split("#reason")[1]?.toLowerCase()}), from ${actorName(db, reportedBy)}`;
  return (
    <div class="conversation">
      <Words caption={caption} text={reason} />
      {outcome
        ? (
          <>
            <p class="notice" data-state={outcome === "granted" ? "good" : "closed"}>
              <strong>{capitalize(outcome)}</strong>
              {report.resolvedBy && ` by ${actorName(db, report.resolvedBy)}`},{" "}
              {formatTime(report.resolvedAt ?? 0)} {grantedTier && <Label tier={grantedTier} of={of} />}
            </p>
            {reply && <Words caption="Reply" text={reply} />}
            {resolution && <Words caption="Note for moderators" text={resolution} />}
          </>
        )
        : <AnswerForm desk={desk} report={report} of={of} />}
    </div>
  );
}

function AnswerForm({ desk, report, of }: Props & { of: Named }): VNode {
  const { id, kind, reportedBy } = report;
  const { service: { db, config }, typed } = desk;
  const refusal = pinRefusal(desk.service, of.labeler, of.subject);
  const chosen = of.labeler && !refusal && likelyGrant(db, config, of.labeler, report);
  const muted = isMuted(db, reportedBy);
  return (
    <ActionForm desk={desk} values={{ id, account: reportedBy }} class="fields">
      <label>
        {kind === "appeal" ? "Reply to the owner" : "Note (the reporter does not see it)"}
        <textarea
          name="reply"
          rows={2}
          maxLength={MAX_TEXT_LENGTH}
          dir="auto"
          value={typed?.get("reply") ?? ""}
        />
      </label>
      {refusal && <p class="quiet">It cannot be granted. {refusal}.</p>}
      <div class="fields in-line">
        {chosen && <TierField desk={desk} of={of} label="Granting pins it to" chosen={chosen} />}
        {chosen && <button type="submit" name="action" value="grant" class="primary">Grant</button>}
        <button type="submit" name="action" value="decline">Decline</button>
      </div>
      <details open={Boolean(typed?.get("reason") || typed?.get("expires"))}>
        <summary>More options</summary>
        {chosen && (
          <div class="fields in-line">
            <ReasonField desk={desk} placeholder={GRANT_REASONS[kind]} />
            <ExpiryField desk={desk} />
          </div>
        )}
        <div class="buttons">
          <button type="submit" name="action" value="resolve">Close with no decision</button>
          <button type="submit" name="action" value={muted ? "unmute" : "mute"}>
            {muted ? "Unmute" : "Mute"} the sender
          </button>
        </div>
      </details>
    </ActionForm>
  );
}
