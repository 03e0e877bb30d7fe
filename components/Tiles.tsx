import type { ComponentChildren, VNode } from "preact";

export function Tiles({ tiles }: { tiles: [label: ComponentChildren, value: ComponentChildren][] }): VNode {
  return (
    <ul class="tiles">
      {tiles.map(([label, value], index) => (
        <li key={index}>
          {label} <strong>{value}</strong>
        </li>
      ))}
    </ul>
  );
}
