/** Tells the webhook what is new. A message counts as told only once it is accepted, so a crash can repeat one, and never loses one. */
import { backoff, HOUR, MINUTE, pause, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { type Announced, readAnnounced } from "@/lib/store/decisions/announced.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { PROBLEM, readNews, webhookBody } from "./news.ts";

const log = logger("notify");

const LOOK_INTERVAL = 2 * SECOND;
const TIMEOUT = 10 * SECOND;
const LONGEST_BACKOFF = 15 * MINUTE;
const MOST_UNTOLD = 6;

export interface NotifierParts {
  db: Database;
  settings: Settings;
  /** It is the operator's own, so it is not guarded, and it is a secret, so it is never shown. */
  url: string;
  problems(): string[];
  store(announced: Announced): Promise<unknown>;
}

export class Notifier {
  /** Why the last attempt failed. */
  failure: string | null = null;
  /** Ahead of what is stored while the database cannot be written, which is itself worth telling. */
  #told: Announced;
  #stored: string;
  #isStoring = false;
  /** By problem, when it came or went, while that has not yet lasted long enough to be told. */
  readonly #changedAt = new Map<string, number>();
  #failures = 0;
  #nextAt = 0;

  constructor(readonly parts: NotifierParts) {
    this.#told = readAnnounced(parts.db);
    this.#stored = JSON.stringify(this.#told);
  }

  async runForever(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.step(performance.now(), signal).catch((error) =>
        log.warn("Nothing could be announced", { cause: describeError(error) })
      );
      await pause(Math.min(LOOK_INTERVAL, this.parts.settings.NOTIFY_INTERVAL_MS), signal);
    }
  }

  /** `now` is steady time. */
  async step(now: number, signal: AbortSignal): Promise<void> {
    const { db, settings } = this.parts;
    this.#noteProblems(now);
    if (now >= this.#nextAt) {
      const { lines, then } = readNews(db, settings, this.#told);
      if (lines.length === 0) [this.#told, this.failure, this.#failures] = [then, null, 0];
      else if (await this.#deliver(lines, now, signal)) this.#told = { ...then, deliveredAt: Date.now() };
    }
    if (!signal.aborted) this.#store();
  }

  /** A problem is the same one while only its figures change. */
  #noteProblems(now: number): void {
    const byKind = (problems: string[]): Map<string, string> =>
      new Map(problems.map((problem) => [problem.replace(/\d+/g, ""), problem]));
    const [current, known] = [byKind(this.parts.problems()), byKind(this.#told.problems)];
    const changed = new Set(current.keys()).symmetricDifference(known);
    for (const kind of this.#changedAt.keys()) if (!changed.has(kind)) this.#changedAt.delete(kind);
    const untold = [...this.#told.untold];
    for (const kind of changed) {
      if (now - this.#changedAt.getOrInsert(kind, now) < this.parts.settings.NOTIFY_INTERVAL_MS) continue;
      this.#changedAt.delete(kind);
      const problem = current.get(kind);
      untold.push(problem ? PROBLEM + problem : `No longer a problem - ${known.get(kind)}`);
      if (problem) known.set(kind, problem);
      else known.delete(kind);
    }
    this.#told = { ...this.#told, problems: [...known.values()], untold: untold.slice(-MOST_UNTOLD) };
  }

  async #deliver(lines: string[], now: number, signal: AbortSignal): Promise<boolean> {
    const { url, settings } = this.parts;
    // An error's own message would hold the address.
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(webhookBody(settings, lines)),
      redirect: "manual",
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT)]),
    }).catch(() => undefined);
    await response?.body?.cancel().catch(() => {});
    const failure = response?.ok
      ? null
      : `The webhook ${response ? `answered with HTTP ${response.status}` : "could not be reached"}`;
    if (failure && failure !== this.failure && !signal.aborted) {
      log.warn(`${failure}. The message is kept, and will be tried again`);
    }
    this.failure = failure;
    this.#failures = failure ? this.#failures + 1 : 0;
    const asked = failure === null
      ? 0
      : Math.min(HOUR, (Number(response?.headers.get("retry-after")) || 0) * SECOND);
    const interval = settings.NOTIFY_INTERVAL_MS;
    this.#nextAt = now + Math.max(asked, interval, backoff(this.#failures, interval, LONGEST_BACKOFF));
    return failure === null;
  }

  /** It is not waited for, since a writer that hangs must not hold up the news of that. */
  #store(): void {
    const text = JSON.stringify(this.#told);
    if (text === this.#stored || this.#isStoring) return;
    this.#isStoring = true;
    this.parts.store(this.#told).then(() => this.#stored = text, () => {}).finally(() =>
      this.#isStoring = false
    );
  }
}
