import { SECOND } from "@/lib/base/clock.ts";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { readUpTo } from "./guarded_fetch.ts";

const TIMEOUT = 30 * SECOND;
const MAX_BYTES = 32 * 2 ** 20;

/** For an address that the user or the operator gave. One from a record goes through the guard. */
export async function download(url: string, stop?: AbortSignal): Promise<string> {
  try {
    const signal = AbortSignal.any([AbortSignal.timeout(TIMEOUT), ...stop ? [stop] : []]);
    const response = await fetch(url, { signal });
    const bytes = response.body ? await readUpTo(response.body, MAX_BYTES) : new Blob();
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return await bytes.text();
  } catch (error) {
    throw new UserError(`Cannot fetch ${url}: ${describeError(error)}`);
  }
}
