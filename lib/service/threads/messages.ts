/** What the threads say to each other. The main thread relays between the two workers, except for signing. */
import type { Config } from "@/lib/config/load.ts";
import type { Answer, Command } from "@/lib/engine/commands/commands.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import type { SigningLine } from "@/lib/protocol/labels/shared_signing.ts";
import type { JobKind } from "@/lib/protocol/lookups/jobs.ts";
import type { SourceStatus } from "@/lib/protocol/sources/source.ts";

export interface JobRequest {
  id: number;
  kind: JobKind;
  input: unknown;
}

export interface JobAnswer {
  id: number;
  result: unknown;
}

export interface CommittedBatch {
  outcomes: EventOutcome[];
  /** From Tap only: how long the commit took, and the collection and action of each event in it. */
  tap?: { milliseconds: number; kinds: string[] };
}

/** Sent every second, so that a writer that hangs can be told from one with nothing to do. */
export interface Pulse {
  /** How long the subject at the head of the queue is past its time. */
  overdueMs: number;
  judged: number;
  failed: number;
}

export type ToWorker = { type: "start"; config: Config } | { type: "stop" };

/** `refused` is a start-up failure that the operator must mend. */
export type FromWorker = { type: "ready" } | { type: "refused"; reason: string } | { type: "stopped" };

/** Each worker gets one end, and a new one whenever either has been replaced. */
export type Signing = { type: "signing"; line: SigningLine };

export type ToIngest =
  | Signing
  | { type: "answers"; answers: JobAnswer[] }
  | { type: "enrich-restarted" }
  | { type: "command"; id: number; command: Command }
  | { type: "wiped"; nextPage: number | null }
  | { type: "not-wiped"; reason: string };

export type FromIngest =
  | { type: "labels" }
  | { type: "wipe"; firstPage: number; rewritten: number[] }
  | { type: "brake"; isOn: boolean }
  | { type: "answer"; id: number; answer: Answer }
  | { type: "jobs"; jobs: JobRequest[] }
  | { type: "source"; status: SourceStatus }
  | { type: "storage" | "identity" | "classifier"; problem: string | null }
  | { type: "pulse"; pulse: Pulse }
  | { type: "events"; batch: CommittedBatch };

export type ToEnrich = Signing | Extract<FromIngest, { type: "jobs" }>;
export type FromEnrich = Extract<ToIngest, { type: "answers" }>;
