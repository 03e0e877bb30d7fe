import type { ComponentChildren, VNode } from "preact";

const WINDOWS = {
  1: "1 hour",
  6: "6 hours",
  24: "24 hours",
  72: "3 days",
  168: "7 days",
  336: "14 days",
  2160: "90 days",
  8760: "1 year",
};
const BINS = { 5: "5 minutes", 15: "15 minutes", 60: "1 hour", 360: "6 hours", 1440: "1 day" };

/** A list that shows what the address asks for, even a value that it does not offer. */
export function Choice(
  { url, name, label, unset, options }: {
    url: URL;
    name: string;
    label: string;
    unset: string;
    options: Record<string, string>;
  },
): VNode {
  const current = url.searchParams.get(name) ?? "";
  const all = [["", unset], ...Object.entries(options)];
  if (!all.some(([value]) => value === current)) all.push([current, current.slice(0, 20)]);
  return (
    <label>
      {label}
      <select name={name}>
        {all.map(([value, text]) => (
          <option key={value} value={value} selected={value === current}>{text}</option>
        ))}
      </select>
    </label>
  );
}

/** Chooses the window and its bins, along with any fields put in front. */
export function ClaimControls(
  { url, defaultWindow, children }: { url: URL; defaultWindow: string; children?: ComponentChildren },
): VNode {
  return (
    <form method="get" class="fields claim-controls">
      {children}
      <Choice url={url} name="hours" label="Window" unset={defaultWindow} options={WINDOWS} />
      <label>
        Ending (UTC)
        <input
          type="datetime-local"
          name="until"
          value={url.searchParams.get("until")?.replace(/Z$/, "") ?? ""}
        />
      </label>
      <Choice url={url} name="binMinutes" label="Bins" unset="To fit" options={BINS} />
      <button type="submit" class="primary">Show</button>
    </form>
  );
}
