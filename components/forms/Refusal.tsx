import type { VNode } from "preact";

export function Refusal({ message }: { message: string }): VNode {
  return (
    <p class="notice" data-state="bad" role="alert">
      <bdi>{message}</bdi>.
    </p>
  );
}
