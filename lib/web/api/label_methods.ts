/** The two XRPC label methods, which a labeler and a mirror answer alike. */
import { HttpError } from "@/lib/base/errors.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { toWire } from "@/lib/protocol/labels/label.ts";
import type { LabelStream } from "@/lib/service/stream/label_stream.ts";
import { queryLabels } from "@/lib/store/labels/query.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { publicError } from "@/lib/web/routing/mod.ts";
import { wholeNumber } from "./params.ts";
import { readLabelQuery } from "./xrpc_params.ts";

export function answerQuery(db: Database, url: URL): Response {
  const { labels, cursor } = queryLabels(db, readLabelQuery(url.searchParams));
  return Response.json({ cursor: cursor?.toString(), labels: labels.map(({ label }) => toWire(label)) });
}

export function answerSubscription(
  stream: LabelStream,
  settings: Settings,
  request: Request,
  url: URL,
): Response {
  if (request.method !== "GET" || request.headers.get("upgrade")?.toLowerCase() !== "websocket") {
    const message = "Connect with a WebSocket. If you did, a proxy on the way is dropping the Upgrade header";
    throw new HttpError(426, message, undefined, { upgrade: "websocket" });
  }
  const cursor = wholeNumber(url.searchParams, "cursor");
  if (stream.size >= settings.STREAM_MAX_SUBSCRIBERS) {
    throw new HttpError(
      503,
      `This labeler takes ${settings.STREAM_MAX_SUBSCRIBERS} subscribers at a time`,
      "NotEnoughResources",
    );
  }
  // Deno pings after half of the idle timeout, and waits the other half for the answer.
  const { socket, response } = upgrade(request, 2 * settings.STREAM_PING_SECONDS);
  stream.serve(socket, cursor);
  return response;
}

export function xrpcError(thrown: unknown): Response {
  const { status, message, code, headers } = publicError(thrown);
  return Response.json(
    { error: code ?? (status < 500 ? "InvalidRequest" : "InternalServerError"), message },
    { status, headers },
  );
}

function upgrade(request: Request, idleTimeout: number): Deno.WebSocketUpgrade {
  try {
    return Deno.upgradeWebSocket(request, { idleTimeout });
  } catch {
    throw new HttpError(400, "The WebSocket handshake is incomplete");
  }
}
