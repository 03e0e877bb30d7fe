import { SECOND } from "@/lib/base/clock.ts";
import { describeError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { heedRateLimit, RateLimited, retryTimeOf } from "./rate_limit.ts";

const ROUTER = "https://router.huggingface.co/hf-inference/models";

export type ClassifierResult =
  & { textHash: string }
  & ({ label: string; score: number } | { error: string; retryAt?: number });

export interface ClassifierRequest {
  textHash: string;
  text: string;
  classes: string[];
}

export function createClassifier(
  settings: Settings,
): (request: ClassifierRequest) => Promise<ClassifierResult> {
  let limit: RateLimited | undefined;
  // The client would retry a 503 at once and for ever, and hides the headers of a 429.
  const politeFetch: typeof fetch = async (input, init) => {
    if (limit && limit.retryAt > Date.now()) throw limit;
    const response = await fetch(input, init);
    try {
      heedRateLimit(response);
      if (response.status === 503) throw new RateLimited(Date.now() + 2 * SECOND);
      return response;
    } catch (error) {
      await response.body?.cancel();
      throw limit = error as RateLimited;
    }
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
      return { textHash, error: detail, retryAt: retryTimeOf(error) };
    }
  };
}
