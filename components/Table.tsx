import type { ComponentChildren, VNode } from "preact";

interface Props {
  label: string;
  head: string[];
  rows: ComponentChildren[][];
  /** Shown in place of a table with no rows. */
  empty?: string;
}

/** A wide table scrolls by itself, and can be reached by keyboard to do so. */
export function Table({ label, head, rows, empty }: Props): VNode {
  if (rows.length === 0) return <p class="quiet">{empty}</p>;
  return (
    <div class="table" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>{head.map((name) => <th key={name} scope="col">{name}</th>)}</tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>{cells.map((cell, column) => <td key={column}>{cell}</td>)}</tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
