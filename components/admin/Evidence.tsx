/** What an item shows of its subject: the verdicts with their evidence, and the history. */
import type { VNode } from "preact";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { messagesOf } from "@/lib/labelers/contract/findings.ts";
import type { Verdict } from "@/lib/labelers/contract/labeler.ts";
import { NO_LABEL } from "@/lib/store/decisions/withheld.ts";
import type { Dossier } from "@/lib/web/desk/dossier.ts";
import { holdReason } from "@/lib/web/desk/wording.ts";
import { formatTime, plural } from "@/lib/web/pages/format.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import type { Desk } from "./ActionForm.tsx";
import { ActionLine } from "./ActionLine.tsx";
import { Label } from "./SubjectLink.tsx";

interface Props {
  desk: Desk;
  of: Dossier;
}

export function Verdicts({ desk, of }: Props): VNode {
  const { published, withheld, pin, mark } = of;
  const publishedNote = pin ? `Pinned: ${pin.reason}` : mark && "The account is marked as a test.";
  const isRenamed = published !== undefined && published.name !== of.name;
  const state = withheld?.state === "rejected" ? "Rejected" : "Proposed";
  return (
    <div class="verdicts">
      <Side
        desk={desk}
        of={of}
        title="Published"
        verdict={published?.verdict}
        name={isRenamed ? published.name : undefined}
        note={publishedNote}
      />
      {withheld && (
        <Side
          desk={desk}
          of={of}
          title={state}
          verdict={withheld.tier === NO_LABEL ? undefined : withheld.verdict}
          name={isRenamed ? of.name : undefined}
          note={withheld.tier === NO_LABEL
            ? `The label would be withdrawn, as nothing is left to label. ${holdReason(withheld.reason)}.`
            : `${holdReason(withheld.reason)}.`}
        />
      )}
    </div>
  );
}

interface SideProps extends Props {
  title: string;
  verdict?: Verdict;
  /** Given where the two verdicts are on different names. */
  name?: string;
  note?: string;
}

function Side({ desk, of, title, verdict, name, note }: SideProps): VNode {
  const criteria = of.labeler ? schemeOf(of.labeler, desk.service.config).criteria : [];
  return (
    <div>
      <p class="side">
        <span>{title}</span> <Label tier={verdict?.tier} of={of} />
      </p>
      {name && (
        <p>
          <bdi>{name}</bdi>
        </p>
      )}
      {note && (
        <p class="quiet">
          <bdi>{note}</bdi>
        </p>
      )}
      {verdict && <Findings signals={messagesOf(verdict.signals)} notes={messagesOf(verdict.notes)} />}
      {verdict && criteria.length > 0 && (
        <details>
          <summary>{plural(verdict.score, "point")}</summary>
          <Breakdown criteria={criteria} breakdown={verdict.breakdown} />
        </details>
      )}
    </div>
  );
}

export function ItemHistory({ desk: { service: { db } }, of }: Props): VNode | null {
  const decisions = of.receipts.map(({ id, decidedAt, tier, status, verdict }) => ({
    at: Date.parse(decidedAt),
    line: (
      <li key={`receipt ${id}`}>
        <time>{formatTime(decidedAt)}</time>
        <span>
          <Label tier={tier} of={of} /> {status === "quarantine" ? "held" : status}
          {verdict && `, ${plural(verdict.score, "point")}`} · <a href={`/receipts/${id}`}>receipt {id}</a>
        </span>
      </li>
    ),
  }));
  const actions = of.actions.map((entry) => ({
    at: entry.takenAt,
    line: <ActionLine key={entry.id} db={db} entry={entry} />,
  }));
  const lines = [...decisions, ...actions].sort((a, b) => b.at - a.at).map(({ line }) => line);
  return lines.length === 0 ? null : (
    <details>
      <summary>History</summary>
      <ol class="log">{lines}</ol>
    </details>
  );
}
