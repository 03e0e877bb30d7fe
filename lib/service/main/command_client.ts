import { SECOND } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import type { JsonObject } from "@/lib/base/json.ts";
import type { Answer, Command } from "@/lib/engine/commands/commands.ts";
import type { ToIngest } from "@/lib/service/threads/messages.ts";

const TIMEOUT = 30 * SECOND;

/** The main thread's way to have something written. An answer comes only after the commit. */
export class CommandClient {
  readonly #open = new Map<number, (answer: Answer) => void>();
  #nextId = 1;

  constructor(readonly post: (message: ToIngest) => void) {}

  async run(command: Command): Promise<JsonObject> {
    const id = this.#nextId++;
    const { promise, resolve } = Promise.withResolvers<Answer>();
    const timer = setTimeout(
      () => resolve({ status: 503, error: "The writer did not answer. Check /health, and try again" }),
      TIMEOUT,
    );
    this.#open.set(id, resolve);
    this.post({ type: "command", id, command });
    const answer = await promise;
    clearTimeout(timer);
    this.#open.delete(id);
    if ("error" in answer) throw new HttpError(answer.status, answer.error, answer.code);
    return answer.result;
  }

  receive(id: number, answer: Answer): void {
    this.#open.get(id)?.(answer);
  }
}
