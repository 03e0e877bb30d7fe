import { wholeNumber } from "@/lib/api/xrpc_params.ts";
import { type Handlers, HttpError } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET({ req, url, state: { service } }) {
    if (req.method !== "GET" || req.headers.get("upgrade")?.toLowerCase() !== "websocket") {
      const message =
        "Connect with a WebSocket. If you did, a proxy on the way is dropping the Upgrade header";
      return Response.json({ error: "InvalidRequest", message }, {
        status: 426,
        headers: { upgrade: "websocket" },
      });
    }
    const cursor = wholeNumber(url.searchParams, "cursor");
    // Deno pings after half of the idle timeout, and waits the other half for the answer.
    const { socket, response } = upgrade(req, 2 * service.config.STREAM_PING_SECONDS);
    service.stream.serve(socket, cursor);
    return response;
  },
};

function upgrade(request: Request, idleTimeout: number): Deno.WebSocketUpgrade {
  try {
    return Deno.upgradeWebSocket(request, { idleTimeout });
  } catch {
    throw new HttpError(400, "The WebSocket handshake is incomplete");
  }
}
