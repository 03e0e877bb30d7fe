import { backoff, HOUR, MINUTE, SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { heedRateLimit, RateLimited } from "./rate_limit.ts";

const ROUTER = "https://router.huggingface.co/hf-inference/models";

export type ClassifierResult =
  & { textHash: string }
  & ({ label: string; score: number } | { error: string; retryAt?: number; pauseReason?: string });

export interface ClassifierRequest {
  textHash: string;
  text: string;
  classes: string[];
}

/** These answers are about the account or the model, so every other text would get them too. */
const REFUSALS: Record<number, string> = {
  401: "refuses the token",
  402: "says that the account's credit is used up",
  403: "does not let this token call the model",
  404: "does not know the model",
  410: "no longer serves the model",
};

/** No text is to be sent before `retryAt`. */
class Pause extends Error {
  constructor(reason: string, readonly retryAt: number) {
    super(`The classifier is paused, because Hugging Face ${reason}`);
  }
}

export function createClassifier(
  settings: Settings,
): (request: ClassifierRequest) => Promise<ClassifierResult> {
  let pause: Pause | undefined;
  let pausesInARow = 0;
  const heedPause = (): void => {
    if (pause && pause.retryAt > Date.now()) throw pause;
  };
  const beginPause = (reason: string, shortest: number, namedEnd?: number): never => {
    // Calls that were under way together count as one.
    heedPause();
    throw pause = new Pause(reason, namedEnd ?? Date.now() + backoff(++pausesInARow, shortest, HOUR));
  };
  // The client would retry a 503 at once and for ever, and hides the headers of a 429.
  const politeFetch: typeof fetch = async (input, init) => {
    heedPause();
    const response = await fetch(input, init).catch((error) => {
      // One long text can run out of time by itself.
      if (init?.signal?.aborted) throw error;
      return beginPause("is not reachable", SECOND);
    });
    const { status } = response;
    try {
      heedRateLimit(response);
      if (REFUSALS[status]) beginPause(`${REFUSALS[status]} (HTTP ${status})`, MINUTE);
      if (status === 502 || status === 503) beginPause(`is unavailable (HTTP ${status})`, 2 * SECOND);
    } catch (error) {
      await response.body?.cancel();
      if (error instanceof RateLimited) beginPause(`asked for a wait (HTTP ${status})`, 0, error.retryAt);
      throw error;
    }
    pausesInARow = 0;
    return response;
  };

  return async ({ textHash, text, classes }) => {
    try {
      const { zeroShotClassification } = await import("@huggingface/inference");
      const scores = await zeroShotClassification({
        accessToken: settings.HF_TOKEN,
        endpointUrl: settings.HF_ENDPOINT_URL ?? `${ROUTER}/${settings.HF_MODEL}`,
        inputs: text,
        parameters: { candidate_labels: classes },
      }, { fetch: politeFetch, signal: AbortSignal.timeout(30 * SECOND), retry_on_error: false });
      const [best] = scores.toSorted((a, b) => b.score - a.score);
      if (!best || !classes.includes(best.label) || !(best.score >= 0 && best.score <= 1)) {
        throw new Error("The answer is not a score for one of the classes asked about");
      }
      return { textHash, label: best.label, score: best.score };
    } catch (error) {
      const detail = describeError(error).replaceAll(settings.HF_TOKEN ?? "", "…");
      return {
        textHash,
        error: detail,
        ...error instanceof Pause && { retryAt: error.retryAt, pauseReason: error.message },
      };
    }
  };
}
