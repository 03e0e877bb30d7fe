import { describeError, UserError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";

export function listen(
  settings: Settings,
  variable: "PORT" | "METRICS_PORT",
  handler: Deno.ServeHandler<Deno.NetAddr>,
): Disposable & { port: number } {
  const { HOST: hostname, [variable]: port } = settings;
  const closing = new AbortController();
  try {
    const { addr } = Deno.serve({ hostname, port, signal: closing.signal, onListen: () => {} }, handler);
    return { port: addr.port, [Symbol.dispose]: () => closing.abort() };
  } catch (error) {
    throw new UserError(
      `Cannot listen on ${hostname}:${port} (${describeError(error)}). Change HOST or ${variable}`,
    );
  }
}
