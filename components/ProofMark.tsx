import type { VNode } from "preact";
import type { Proof } from "@/lib/labelers/contract/labeler.ts";

export interface ProofState {
  proof: Proof["method"] | null;
  isImitation: boolean;
}

const METHODS: Record<Proof["method"], string> = {
  "handle": "its handle",
  "well-known": "a file on the site",
  "dns": "a DNS record",
  "rel-me": "a link on the page",
};

/** It stands after the website, which is all that was proved. */
export function ProofMark({ proof, isImitation }: ProofState): VNode | null {
  if (isImitation) return <span class="proof-mark imitation">Another account has proved this website</span>;
  return proof && (
    <span class="proof-mark">
      <span aria-hidden="true">✓</span> Website proved by {METHODS[proof]}
    </span>
  );
}

export function ProvedOnly({ isOn }: { isOn: boolean }): VNode {
  return (
    <label class="tick">
      <input type="checkbox" name="verified" value="true" defaultChecked={isOn} /> Proved website
    </label>
  );
}
