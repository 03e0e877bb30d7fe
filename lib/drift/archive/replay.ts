/** Runs saved events through the observatory on their own clock. Nothing ages out, is signed or is published. */
import { findingsFor, POST } from "@/lib/drift/rules/labeler.ts";
import type { DriftSettings } from "@/lib/drift/settings/table.ts";
import { readClaimFacts } from "@/lib/drift/store/claim_facts.ts";
import { countRechecks, takeRechecks } from "@/lib/drift/store/posts.ts";
import { recordBatch, sealArchive } from "@/lib/drift/store/stream_state.ts";
import { Observatory } from "@/lib/drift/writer/observatory.ts";
import type { EventOutcome } from "@/lib/engine/context/plugin.ts";
import { recordUri, type SourceEvent } from "@/lib/protocol/events/events.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";

export interface Finding {
  subject: string;
  rules: string[];
  cluster: number;
}

export class Replay {
  readonly #observatory: Observatory;
  readonly #settings: DriftSettings;
  /** The posts that a rule applied to at some time. Whether it still does is settled at the end. */
  readonly #marked = new Set<string>();
  #start = Infinity;
  #end = 0;

  constructor(readonly db: Database, settings: DriftSettings) {
    this.#settings = { ...settings, LABELER_EMIT_MODE: "detect-only", LABELER_EMIT_CONFIRM: false };
    Reflect.set(this.#settings, "DRIFT_EMIT_MODE", "detect-only");
    this.#observatory = new Observatory({
      db,
      settings: this.#settings,
      clock: { wall: () => this.#now(), steady: () => 0 },
      mark: (subject) => void this.#marked.add(subject),
      markIfDecided(): void {},
      withdraw: (subject) => void this.#marked.delete(subject),
    });
    db.transaction(() => this.#observatory.start());
  }

  apply(events: SourceEvent[]): void {
    this.db.transaction(() => {
      const outcomes = events.map((event) => this.#applyOne(event));
      recordBatch(this.db, this.#settings, { events, outcomes });
    });
  }

  /** Counts rows that were left out because they were there twice. */
  noteRepeats(count: number): void {
    recordBatch(this.db, this.#settings, { events: [], outcomes: Array(count).fill("repeated") });
  }

  /** Stops the clock, and gives every finding, of all five rules. `isStream` is false for a table of posts. */
  finish({ isStream }: { isStream: boolean }): Finding[] {
    const { db } = this;
    return db.transaction(() => {
      for (const post of takeRechecks(db, countRechecks(db))) {
        this.#marked.add(recordUri({ ...post, collection: POST }));
      }
      this.#observatory.finish();
      sealArchive(db, { start: Math.min(this.#start, this.#now()), end: this.#now() }, { isStream });
      return [...this.#marked].flatMap((subject) => {
        const facts = readClaimFacts(db, subject);
        const rules = facts ? findingsFor(facts, this.#settings).map(({ id }) => id) : [];
        return facts && rules.length > 0 ? { subject, rules, cluster: facts.cluster } : [];
      });
    });
  }

  #now(): number {
    return this.#end || Date.now();
  }

  #applyOne(event: SourceEvent): EventOutcome {
    if (event.kind === "unusable") return "rejected";
    this.#start = Math.min(this.#start, event.observedAt ?? this.#now());
    this.#end = Math.max(this.#end, event.observedAt ?? 0);
    if (event.kind === "record") return this.#observatory.applyRecord(event) ?? "ignored";
    return event.kind === "account" && this.#observatory.applyAccount(event) ? "stored" : "ignored";
  }
}
