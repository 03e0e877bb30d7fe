import assert from "node:assert/strict";
import { SECOND } from "@/lib/base/clock.ts";
import { THREAD_LIMITS } from "@/lib/base/memory_flags.ts";
import { Supervisor } from "./supervisor.ts";

const CAUSES = {
  "throws": /JSON/,
  "rejects": /Not awaited/,
  "exits": /status 3/,
  "fills its heap at a message": /out of memory/,
  "fills its heap after an await": /out of memory/,
  "fills its heap in a timer": /out of memory/,
};

for (const [type, cause] of Object.entries(CAUSES)) {
  Deno.test(`a worker that ${type} is replaced, and the log says why`, async () => {
    const [limits, { error }, lines] = [{ ...THREAD_LIMITS }, console, []];
    const replaced = Promise.withResolvers();
    const supervisor = new Supervisor({
      name: "failing",
      url: new URL("../../../tests/support/failing_worker.ts", import.meta.url),
      config: {},
      onMessage() {},
      onRestart: replaced.resolve,
    });
    THREAD_LIMITS.maxOldGenerationSizeMb = 48;
    console.error = (_, line) => lines.push(line);
    const timer = setTimeout(replaced.resolve, 20 * SECOND);
    try {
      await supervisor.start();
      supervisor.post({ type });
      await replaced.promise;
      assert.deepEqual(supervisor.status, { running: true, restarts: 1 });
      assert.equal(lines.length, 1);
      assert.match(lines[0], cause);
    } finally {
      clearTimeout(timer);
      await supervisor.stop();
      console.error = error;
      Object.assign(THREAD_LIMITS, limits);
    }
  });
}
