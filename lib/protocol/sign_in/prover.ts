/** How a visitor shows that an account is theirs. Nothing else is asked for, and nothing is kept. */
export interface AccountProver {
  /** Where to send the browser. `site` is this service's origin, and `state` comes back from `finish`. */
  begin(attempt: { did: string; handle?: string; state: string; site: string }): Promise<URL>;
  /** Takes the query with which the browser came back. Rejects only when the account's server has failed. */
  finish(query: URLSearchParams, site: string): Promise<Proof>;
}

export type Proof = { did: string; handle?: string; state: string } | { refusal: "denied" | "expired" };

export const CALLBACK_PATH = "/sign-in/callback";
export const ATTEMPT_MINUTES = 15;
