export interface LoopbackServer extends AsyncDisposable {
  url: string;
  port: number;
}

/** An HTTP server on 127.0.0.1, on a free port unless one is given. */
export function serveOnLoopback(
  handler: (request: Request) => Response | Promise<Response>,
  port = 0,
): LoopbackServer {
  const closing = new AbortController();
  const { addr, finished } = Deno.serve(
    { hostname: "127.0.0.1", port, signal: closing.signal, onListen: () => {} },
    (request) => handler(request),
  );
  return {
    url: `http://127.0.0.1:${addr.port}`,
    port: addr.port,
    [Symbol.asyncDispose]: async () => {
      closing.abort();
      await finished;
    },
  };
}
