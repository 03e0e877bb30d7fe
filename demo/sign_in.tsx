import { renderToString } from "preact-render-to-string";
import { type AccountProver, CALLBACK_PATH, type Proof } from "@/lib/protocol/sign_in/prover.ts";
import { serveOnLoopback } from "./loopback.ts";
import { sampleDid } from "./messages.ts";

export const MODERATOR = { did: sampleDid("moderator"), handle: "moderator.example" };

type Attempt = Parameters<AccountProver["begin"]>[0];

/** Plays an account's own server, and takes everyone's word. It lives with the demo, so the service cannot load it. */
export class StandInSignIn implements AccountProver, AsyncDisposable {
  readonly #attempts = new Map<string, Attempt>();
  readonly #server = serveOnLoopback(({ url }) => {
    const id = new URL(url).pathname.slice(1);
    const attempt = this.#attempts.get(id);
    return attempt
      ? new Response(consentPage(id, attempt), { headers: { "content-type": "text/html; charset=utf-8" } })
      : new Response("This sign-in is over. Start it again.", { status: 404 });
  });

  begin(attempt: Attempt): Promise<URL> {
    const id = crypto.randomUUID();
    this.#attempts.set(id, attempt.did === MODERATOR.did ? { ...attempt, ...MODERATOR } : attempt);
    return Promise.resolve(new URL(id, this.#server.url));
  }

  finish(query: URLSearchParams): Promise<Proof> {
    const [id, choice] = [query.get("state") ?? "", query.get("choice")];
    const attempt = this.#attempts.get(id);
    this.#attempts.delete(id);
    if (!attempt || choice === "deny") return Promise.resolve({ refusal: attempt ? "denied" : "expired" });
    return Promise.resolve({ ...attempt, ...choice === "other" && { did: sampleDid("stranger") } });
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#server[Symbol.asyncDispose]();
  }
}

function consentPage(id: string, { did, handle, site }: Attempt): string {
  return "<!DOCTYPE html>" + renderToString(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Stand-in sign-in</title>
        <link rel="icon" href={`${site}/icon.svg`} />
        <link rel="stylesheet" href={`${site}/site.css`} />
      </head>
      <body>
        <main>
          <form action={site + CALLBACK_PATH} class="card narrow fields">
            <h1>Stand-in sign-in</h1>
            <p>
              Outside the demo, this page is on your own account's server and asks for your password. Here you
              can be <b>{handle ? `@${handle}` : did}</b> without one.
            </p>
            <input type="hidden" name="state" value={id} />
            <button type="submit" name="choice" value="allow" class="primary">Authorize</button>
            <button type="submit" name="choice" value="deny">Deny access</button>
            <button type="submit" name="choice" value="other">Use another account</button>
          </form>
        </main>
      </body>
    </html>,
  );
}
