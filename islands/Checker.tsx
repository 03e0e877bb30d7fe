import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Breakdown } from "@/components/Breakdown.tsx";
import { Findings } from "@/components/Findings.tsx";
import { NextSteps } from "@/components/NextSteps.tsx";
import { ScoreScale } from "@/components/ScoreScale.tsx";
import { TierBadge } from "@/components/TierBadge.tsx";
import type { FormField } from "@/lib/labelers/contract/labeler.ts";
import type { ScorePreview } from "@/lib/web/api/preview.ts";
import { liveForm, useLatest } from "@/lib/web/browser/use_latest.ts";
import { plural } from "@/lib/web/pages/format.ts";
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
      if ([...body.values()].every((value) => value.trim() === "")) return setOutcome({});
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
      <form
        class="card fields"
        method="post"
        action={`/check?mode=${props.mode}#result`}
        {...liveForm(check, TYPING_PAUSE)}
      >
        {props.fields.map((field) => (
          <Field key={field.name} field={field} value={props.values[field.name] ?? ""} />
        ))}
        <button type="submit" class="primary">Check</button>
        <Glance outcome={outcome} schemes={props.schemes} />
      </form>
      <section class="card" id="result" aria-label="Result" tabIndex={0}>
        <Result outcome={outcome} schemes={props.schemes} />
      </section>
    </div>
  );
}

/** On a phone the result is below the form, so this stays at the foot of the screen. */
function Glance(
  { outcome: { error, results }, schemes }: { outcome: Outcome; schemes: Scheme[] },
): VNode | null {
  const [first] = results ?? [];
  if (!first && !error) return null;
  const tiers = schemes.find(({ name }) => name === first?.labeler)?.tiers ?? [];
  return (
    <a class="glance" href="#result">
      <b>{first ? plural(first.score, "point") : "No score"}</b>
      {first && <TierBadge value={first.tier} tiers={tiers} />}
      <span class="why">See why</span>
    </a>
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
        <p class="empty">The score appears here as you type, with what would raise it.</p>
      )}
      {results.slice(0, 10).map((result) => {
        const scheme = schemes.find(({ name }) => name === result.labeler) as Scheme;
        return (
          <article key={result.subject}>
            <p class="verdict" role="status">
              <strong>{result.score}</strong> points <TierBadge value={result.tier} tiers={scheme.tiers} />
            </p>
            <ScoreScale score={result.score} scheme={scheme} />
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
