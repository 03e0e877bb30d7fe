/** The parts of the admin page on which the operator acts. */
import type { VNode } from "preact";
import { Table } from "@/components/Table.tsx";
import { excerpt } from "@/lib/base/text/clean.ts";
import type { Preview } from "@/lib/engine/decide/what_if.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { listOverrides } from "@/lib/store/decisions/overrides.ts";
import { listReports } from "@/lib/store/decisions/reports.ts";
import { countWithheld, listWithheld } from "@/lib/store/decisions/withheld.ts";
import { PREVIEW_SETTINGS } from "@/lib/web/pages/admin_actions.ts";
import { formatCount, formatTime, subjectPath } from "@/lib/web/pages/format.ts";
import { AdminForm } from "./AdminForm.tsx";

const SHOWN = 50;

interface Props {
  service: Service;
  csrfToken: string;
  typed?: URLSearchParams;
}

function link(subject: string, name = subject): VNode {
  return (
    <a href={`/subjects/${subjectPath(subject)}`}>
      <bdi>{excerpt(name, 60)}</bdi>
    </a>
  );
}

export function Quarantine({ service: { db }, csrfToken }: Props): VNode {
  const total = countWithheld(db, { state: "quarantine" });
  const rows = listWithheld(db, { state: "quarantine" }, SHOWN).map((
    { id, subject, name, publishedTier, tier, reason, verdict },
  ) => [
    <input key="tick" type="checkbox" name="id" value={id} aria-label={`Choose ${excerpt(name, 60)}`} />,
    link(subject, name),
    `${publishedTier ?? "no label"} → ${tier}`,
    reason,
    <bdi key="evidence">{verdict.signals[0]?.message ?? `${verdict.score} points`}</bdi>,
  ]);
  return (
    <AdminForm csrfToken={csrfToken}>
      <h2>Quarantine</h2>
      <Table
        label="Quarantine"
        head={["Choose", "Subject", "Change", "Held by", "Evidence"]}
        rows={rows}
        empty="Nothing is in quarantine."
      />
      {total > 0 && (
        <div class="filters">
          <label class="tick">
            <input type="checkbox" name="all" /> All {formatCount(total)} in quarantine
          </label>
          <button type="submit" name="action" value="release" class="primary">Release</button>
          <button type="submit" name="action" value="reject">Reject</button>
        </div>
      )}
    </AdminForm>
  );
}

export function Appeals({ service: { db }, csrfToken }: Props): VNode {
  const rows = listReports(db, { all: false, limit: SHOWN }).map((
    { id, subject, reportedBy, reasonType, reason, createdAt },
  ) => [
    link(subject),
    `${reasonType.split("#reason")[1]} from ${subject.includes(reportedBy) ? "its owner" : reportedBy}, ${
      formatTime(createdAt)
    }`,
    <bdi key="text">{reason}</bdi>,
    <AdminForm key="resolve" csrfToken={csrfToken} values={{ action: "resolve", id }} class="inline">
      <input
        name="resolution"
        placeholder="What was decided"
        aria-label={`What was decided on report ${id}`}
      />
      <button type="submit">Resolve</button>
    </AdminForm>,
  ]);
  return (
    <>
      <h2>Appeals</h2>
      <Table
        label="Appeals"
        head={["Subject", "Report", "Text", "Resolve"]}
        rows={rows}
        empty="There are no open appeals or reports."
      />
    </>
  );
}

export function Overrides({ service: { db, labelers }, csrfToken, typed }: Props): VNode {
  const tiers = new Set(
    labelers.flatMap((labeler) => labeler.tiers.map(({ value }) => value)).filter((value) =>
      value !== "pending"
    ),
  );
  const rows = listOverrides(db, Date.now(), SHOWN).map(({ subject, tier, reason, expiresAt }) => [
    link(subject),
    tier,
    <bdi key="reason">{reason}</bdi>,
    expiresAt ? formatTime(expiresAt) : "Never",
    <AdminForm key="lift" csrfToken={csrfToken} values={{ action: "lift", subject }}>
      <button type="submit">Lift</button>
    </AdminForm>,
  ]);
  return (
    <>
      <h2>Overrides</h2>
      <Table
        label="Overrides"
        head={["Subject", "Tier", "Reason", "Ends", "Lift"]}
        rows={rows}
        empty="No tier is pinned."
      />
      <AdminForm csrfToken={csrfToken} values={{ action: "pin" }} class="card fields across">
        <label>
          DID or record URI <input name="subject" required value={typed?.get("subject") ?? ""} />
        </label>
        <label>
          Tier{" "}
          <select name="tier">
            {[...tiers].map((tier) => (
              <option key={tier} selected={tier === (typed?.get("tier") ?? "standard")}>{tier}</option>
            ))}
          </select>
        </label>
        <label>
          Reason (public) <input name="reason" required value={typed?.get("reason") ?? ""} />
        </label>
        <label>
          Ends (optional){" "}
          <input name="expires" placeholder="7d, or a date" value={typed?.get("expires") ?? ""} />
        </label>
        <button type="submit" class="primary">Pin tier</button>
      </AdminForm>
    </>
  );
}

export function Rescore(
  { service: { config }, csrfToken, typed, preview }: Props & { preview?: Preview },
): VNode {
  const names = Object.keys(PREVIEW_SETTINGS);
  return (
    <>
      <h2 id="rescore">Preview a rescore</h2>
      <p class="quiet">This changes nothing. To apply the values, set them and restart the service.</p>
      <AdminForm
        csrfToken={csrfToken}
        to="/admin#rescore"
        values={{ action: "preview" }}
        class="card fields across"
      >
        {names.map((name) => (
          <label key={name}>
            {name} <input name={name} value={typed?.get(name) ?? String(Reflect.get(config, name))} />
          </label>
        ))}
        <button type="submit">Preview</button>
      </AdminForm>
      {preview && (
        <Table
          label="Preview"
          head={["Labeler", "Change", "Count", "Examples"]}
          rows={preview.moves.map(({ labeler, from, to, count, examples }) => [
            labeler,
            `${from ?? "no label"} → ${to ?? "no label"}`,
            `${formatCount(count)} of ${formatCount(preview.judged)}`,
            examples.map(({ subject, name }) => <div key={subject}>{link(subject, name)}</div>),
          ])}
          empty={`None of the ${formatCount(preview.judged)} subjects would change tier.`}
        />
      )}
    </>
  );
}
