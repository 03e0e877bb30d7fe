import type { VNode } from "preact";

export function Findings({ signals, notes }: { signals: string[]; notes: string[] }): VNode | null {
  if (signals.length + notes.length === 0) return null;
  return (
    <ul class="findings">
      {signals.map((text) => (
        <li key={text} class="signal">
          <b>Signal</b> <bdi>{text}</bdi>
        </li>
      ))}
      {notes.map((text) => (
        <li key={text}>
          <b>Note</b> <bdi>{text}</bdi>
        </li>
      ))}
    </ul>
  );
}
