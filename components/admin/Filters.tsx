import type { ComponentChildren, VNode } from "preact";

export function Filters({ children }: { children: ComponentChildren }): VNode {
  return (
    <form method="get" class="fields desk-filters" aria-label="Filters">
      {children}
      <button type="submit">Filter</button>
    </form>
  );
}

interface ChoiceProps {
  label: string;
  name: string;
  value: string | undefined;
  /** The first is the one that filters nothing. */
  options: (readonly [value: string, text: string])[];
}

export function Choice({ label, name, value = "", options }: ChoiceProps): VNode {
  // A filter whose last item has been dealt with is still in force.
  const all = new Map(options);
  all.getOrInsert(value, value);
  return (
    <label>
      {label}
      <select name={name}>
        {[...all].map(([option, text]) => (
          <option key={option} value={option} selected={option === value}>{text}</option>
        ))}
      </select>
    </label>
  );
}

export function SubjectField({ label, name, url }: { label: string; name: string; url: URL }): VNode {
  return (
    <label class="wide">
      {label}
      <input
        name={name}
        value={url.searchParams.get(name) ?? ""}
        placeholder="Handle or DID"
        autocapitalize="none"
      />
    </label>
  );
}
