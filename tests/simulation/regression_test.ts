/** Short sequences that the engine once got wrong. Account 0 starts with an organization, and account 2 with nothing. */
import { DAY } from "@/lib/base/clock.ts";
import { play } from "./sequence.ts";

const USUAL = { who: 0, which: 0, at: 0, slot: "profile", kind: "full", fate: "prompt", hours: Infinity };

function regression(name, source, ...steps) {
  Deno.test(
    name,
    () => play({ source, steps: steps.map(([kind, given]) => ({ do: kind, ...USUAL, ...given })) }),
  );
}

regression(
  "a restore does not bring back the words of an account that was deleted and has returned",
  "jetstream",
  ["edit", { kind: "bare" }],
  ["status", { status: "deleted" }],
  ["settle"],
  ["status", { status: "active" }],
  ["work"],
  ["restore"],
);

regression(
  "a restore does not bring back the words of a record that was deleted and written anew",
  "tap",
  ["remove", { kind: undefined }],
  ["settle"],
  ["edit"],
  ["restore"],
);

regression(
  "a restore does not bring back a rewritten record whose deletion had found no receipt left to purge",
  "tap",
  ["remove", { slot: "organization", kind: undefined }],
  ["remove", { kind: undefined }],
  ["settle"],
  ["edit"],
  ["restore"],
);

regression(
  "a second restore does not bring back the words that the first had erased again",
  "tap",
  ["edit", { kind: "bare" }],
  ["status", { status: "deleted" }],
  ["settle"],
  ["restore"],
  ["status", { status: "active" }],
  ["work"],
  ["restore"],
);

regression(
  "an account that was deleted before it had a subject is labelled when it returns with one",
  "jetstream",
  ["edit", { who: 2 }],
  ["status", { who: 2, status: "deleted" }],
  ["settle"],
  ["status", { who: 2, status: "active", fate: "lost" }],
  ["edit", { who: 2, slot: "organization", kind: "listed", fate: "lost" }],
);

regression(
  "a missed deletion of a profile with no organization is repaired",
  "jetstream",
  ["edit", { who: 2 }],
  ["remove", { who: 2, kind: undefined, fate: "lost" }],
);

regression(
  "a restore does not state afresh a tier that has been rejected since",
  "tap",
  ["reviewEdit", { kind: "bare", type: "release" }],
  ["reviewEdit", { kind: "full", type: "reject" }],
  ["restore"],
);

regression(
  "a restore does not bring back a rejection that has ended",
  "tap",
  ["reviewEdit", { kind: "junk", type: "reject" }],
  ["backUp"],
  ["edit"],
  ["settle"],
  ["edit", { kind: "junk" }],
  ["restore"],
);

regression(
  "a labeler that is switched on again finds the accounts that began meanwhile",
  "jetstream",
  ["configure", { change: { LABELERS: "activity" } }],
  ["edit", { who: 2, slot: "organization", kind: "listed" }],
);

regression(
  "a move is noticed though a look-up from before it is still under way",
  "jetstream",
  ["configure", { change: { TEST_PDS_HOSTS: "south.sample" } }],
  ["edit"],
  ["ask"],
  ["move"],
);

regression(
  "an old listing does not undo a newer look-up",
  "jetstream",
  ["configure", { change: { TEST_PDS_HOSTS: "south.sample" } }],
  ["resync"],
  ["ask"],
  ["move"],
  ["ask"],
  ["answer", { at: 1 }],
);

regression(
  "a rejection outlasts a stale deletion, though the records come back one at a time",
  "jetstream",
  ["reviewEdit", { kind: "junk", type: "reject" }],
  ["configure", { change: { LABELER_EMIT_MODE: "emit" } }],
  ["status", { status: "deleted" }],
  ["judge"],
  ["status", { status: "active" }],
  ["ask"],
  ["answer", { records: 1 }],
  ["judge"],
);

regression(
  "two restores in a row do not state a rejected tier afresh",
  "tap",
  ["reviewEdit", { kind: "bare", type: "release" }],
  ["reviewEdit", { kind: "full", type: "reject" }],
  ["restore"],
  ["restore"],
);

regression(
  "a late retry does not show an account that was taken down, even while its PDS cannot be asked",
  "tap",
  ["status", { status: "takendown" }],
  ["outage", { trouble: ["north.sample", "down"] }],
  ["staleStatus", { status: "active" }],
  ["work"],
);

regression(
  "a lost label is negated, though its subject is first judged over a week after the restore",
  "tap",
  ["configure", { change: { ORG_LABEL_SUBJECT: "both" } }],
  ["work"],
  ["restore", { isLost: true }],
  ["wait", { time: 8 * DAY }],
  ["edit", { kind: "bare" }],
);
