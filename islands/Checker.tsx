import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { NextSteps } from "@/components/NextSteps.tsx";
import { TierBadge } from "@/components/TierBadge.tsx";
import type { FormField } from "@/lib/labelers/contract/labeler.ts";
import type { ScorePreview } from "@/lib/web/api/preview.ts";
import { liveForm, useLatest } from "@/lib/web/browser/use_latest.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

/** Slow enough to stay within the preview's rate limit. */
const TYPING_PAUSE = 500;

type Outcome = Partial<ScorePreview> & { error?: string };

export default function Checker(
  props: {
    mode: string;
    fields: readonly FormField[];
    values: Record<string, string>;
    schemes: Scheme[];
    initial: Outcome;
  },
): VNode {
  const [outcome, setOutcome] = useState(props.initial);
  const latest = useLatest();

  function check(form: HTMLFormElement, delay: number): void {
    latest(delay, (signal) => {
      const body = new URLSearchParams([...new FormData(form)] as [string, string][]);
      if (body.get("json")?.trim() === "") return setOutcome({});
      fetch(`/api/score?form=${props.mode}`, { method: "POST", body, signal }).then((response) =>
        response.json()
      )
        .then(
          setOutcome,
          () =>
            signal.aborted || setOutcome({ error: "The service cannot be reached. Try again in a moment" }),
        );
    });
  }

  return (
    <div class="columns">
      <form class="card fields" method="post" {...liveForm(check, TYPING_PAUSE)}>
        {props.fields.map((field) => (
          <Field key={field.name} field={field} value={props.values[field.name] ?? ""} />
        ))}
        <button type="submit" class="primary">Check</button>
      </form>
      <section class="card" aria-label="Result">
        <Result outcome={outcome} schemes={props.schemes} />
      </section>
    </div>
  );
}

function Field({ field: { name, label, type }, value }: { field: FormField; value: string }): VNode {
  if (type === "checkbox") {
    return (
      <label class="tick">
        <input type="checkbox" name={name} defaultChecked={value !== ""} /> {label}
      </label>
    );
  }
  return (
    <label>
      {label}
      {type === "date"
        ? <input type="date" name={name} defaultValue={value} />
        : type === "text"
        ? <input type="text" name={name} dir="auto" defaultValue={value} />
        : (
          <textarea
            name={name}
            dir="auto"
            class={type}
            rows={type === "code" ? 18 : 3}
            defaultValue={value}
          />
        )}
    </label>
  );
}

function Result(
  { outcome: { error, results = [], problems = [], unscored = [] }, schemes }: {
    outcome: Outcome;
    schemes: Scheme[];
  },
): VNode {
  const faults = problems.length > 0
    ? problems.map(({ line, message }) => `Line ${line}: ${message}`)
    : error
    ? [error]
    : [];
  return (
    <>
      {faults.map((text) => <p key={text} class="status" data-state="bad" role="alert">{text}</p>)}
      {unscored.length > 0 && <p>A profile alone gets no label. Paste its organization record too.</p>}
      {results.length + faults.length + unscored.length === 0 && (
        <p class="empty">Paste a record to see its score.</p>
      )}
      {results.slice(0, 10).map((result) => {
        const scheme = schemes.find(({ name }) => name === result.labeler) as Scheme;
        return (
          <article key={result.subject}>
            <p class="verdict" role="status">
              <strong>{result.score}</strong> points <TierBadge value={result.tier} tiers={scheme.tiers} />
            </p>
            {results.length > 1 && (
              <h2>
                <bdi>{result.name}</bdi>
              </h2>
            )}
            <Findings signals={result.testSignals} notes={result.validationNotes} />
            <NextSteps result={result} scheme={scheme} />
            <Breakdown criteria={scheme.criteria} breakdown={result.breakdown} />
          </article>
        );
      })}
      {results.length > 10 && <p class="quiet">These are the first 10 of {results.length}.</p>}
    </>
  );
}
