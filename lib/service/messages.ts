/** What the threads say to each other. The main thread relays between the two workers. */
import type { Config } from "@/lib/config/load.ts";
import type { EventOutcome } from "@/lib/engine/apply_event.ts";
import type { JobKind } from "@/lib/enrich/jobs.ts";
import type { Answer, Command } from "@/lib/review/commands.ts";
import type { SourceStatus } from "@/lib/source/source.ts";

export interface JobRequest {
  id: number;
  kind: JobKind;
  input: unknown;
}

export interface JobAnswer {
  id: number;
  result: unknown;
}

export type ToWorker = { type: "start"; config: Config } | { type: "stop" };

/** `refused` is a start-up failure that the operator must mend. */
export type FromWorker = { type: "ready" } | { type: "refused"; reason: string } | { type: "stopped" };

export type ToIngest = { type: "answers"; answers: JobAnswer[] } | { type: "enrich-restarted" } | {
  type: "command";
  id: number;
  command: Command;
};

export type FromIngest =
  | { type: "labels" }
  | { type: "brake"; isOn: boolean }
  | { type: "answer"; id: number; answer: Answer }
  | { type: "jobs"; jobs: JobRequest[] }
  | { type: "source"; status: SourceStatus }
  | { type: "storage" | "identity"; problem: string | null }
  | { type: "events"; outcomes: EventOutcome[] };

export type ToEnrich = Extract<FromIngest, { type: "jobs" }>;
export type FromEnrich = Extract<ToIngest, { type: "answers" }>;
