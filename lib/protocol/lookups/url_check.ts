import { deadlineIn } from "@/lib/base/clock.ts";
import { type GuardedFetch, type GuardedRequest, RefusedAddress } from "./guarded_fetch.ts";

export interface UrlResult {
  url: string;
  outcome: "ok" | "hard" | "temporary";
  /** Safe to show in public. */
  detail: string;
}

/** A site that asks for a login, or dislikes the request, is still there. LinkedIn gives robots 999. */
const ALIVE = new Set([401, 403, 405, 416, 999]);
const GONE = new Set([404, 410]);
const NO_SUCH_HOST = new Set(["ENOTFOUND", "ENODATA", "EINVAL"]);

export async function checkUrl(
  guardedFetch: GuardedFetch,
  url: string,
  timeoutMs: number,
): Promise<UrlResult> {
  const ask = async (request: Partial<GuardedRequest>): Promise<Response> => {
    using deadline = deadlineIn(timeoutMs);
    return await guardedFetch(url, { ...request, signal: deadline.signal, maxBytes: 0 });
  };
  const isAlive = ({ ok, status }: Response): boolean => ok || ALIVE.has(status);
  try {
    // Many servers mishandle HEAD, some by hanging up or never answering, so only a success is believed.
    const head = await ask({ method: "HEAD" }).catch((error) => {
      if (isHard(error)) throw error;
    });
    const response = head?.ok ? head : await ask({ headers: { range: "bytes=0-0" } });
    const outcome = isAlive(response) ? "ok" : GONE.has(response.status) ? "hard" : "temporary";
    return { url, outcome, detail: `HTTP ${response.status}` };
  } catch (error) {
    if (error instanceof RefusedAddress) return { url, outcome: "hard", detail: error.message };
    if (isHard(error)) return { url, outcome: "hard", detail: "The host name does not exist" };
    return {
      url,
      outcome: "temporary",
      detail: (error as Error).name === "TimeoutError" ? "No answer in time" : "The connection failed",
    };
  }
}

function isHard(error: unknown): boolean {
  return error instanceof RefusedAddress || NO_SUCH_HOST.has((error as NodeJS.ErrnoException).code ?? "");
}
