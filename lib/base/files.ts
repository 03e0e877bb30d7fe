import { existsSync, realpathSync } from "node:fs";
import { dirname } from "node:path";

/** Replaces a file in one durable step, and lets only its owner read it. */
export function writePrivateFile(path: string, text: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  const draft = `${target}.${Deno.pid}.tmp`;
  Deno.mkdirSync(dirname(target), { recursive: true });
  Deno.writeTextFileSync(draft, text, { mode: 0o600 });
  syncFile(draft);
  Deno.renameSync(draft, target);
}

export function syncFile(path: string): void {
  using file = Deno.openSync(path, { write: true });
  file.syncSync();
}
