import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { excerpt } from "@/lib/base/text/clean.ts";
import { readUpTo } from "./guarded_fetch.ts";

const TIMEOUT = 30 * SECOND;
const MAX_BYTES = 32 * 2 ** 20;

/** The server answered, and with an error. */
export class Refusal extends UserError {
  constructor(url: string, readonly status: number, body: string) {
    const { error, message = error } = parseOr<{ error?: unknown; message?: unknown }>(body, {});
    super(
      `Cannot fetch ${url}: HTTP ${status}${typeof message === "string" ? `: ${excerpt(message, 200)}` : ""}`,
    );
  }
}

/** For an address that the user or the operator gave. One from a record goes through the guard. */
export async function download(url: string, stop?: AbortSignal): Promise<string> {
  try {
    const signal = AbortSignal.any([AbortSignal.timeout(TIMEOUT), ...stop ? [stop] : []]);
    const response = await fetch(url, { signal });
    const text = response.body ? new TextDecoder().decode(await readUpTo(response.body, MAX_BYTES)) : "";
    if (!response.ok) throw new Refusal(url, response.status, text);
    return text;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new UserError(`Cannot fetch ${url}: ${describeError(error)}`);
  }
}
