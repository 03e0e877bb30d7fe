// @ts-types="@types/ws"
import { WebSocket } from "ws";
import { SECOND } from "@/lib/base/clock.ts";
import { isObject, type JsonObject } from "@/lib/base/json.ts";

/** Opens a WebSocket. With `wantsMessage` it gives the first one; a failure rejects with the cause. */
export function probeSocket(
  url: string | URL,
  { wantsMessage = false } = {},
): Promise<Uint8Array | undefined> {
  const socket = new WebSocket(url);
  const { promise, resolve, reject } = Promise.withResolvers<Uint8Array | undefined>();
  const timer = setTimeout(() => reject(new Error("No answer within 10 seconds")), 10 * SECOND);
  socket.on("error", reject).on("close", () => reject(new Error("The connection was closed")));
  if (wantsMessage) socket.on("message", (data) => resolve(data as Uint8Array));
  else socket.on("open", () => resolve(undefined));
  return promise.finally(() => {
    clearTimeout(timer);
    socket.terminate();
  });
}

export async function endpointAnswers(endpoint: string): Promise<boolean> {
  const response = await fetch(`${endpoint}/xrpc/_health`, { signal: AbortSignal.timeout(5 * SECOND) }).catch(
    () => undefined,
  );
  await response?.body?.cancel();
  return response?.ok ?? false;
}

/** Gives nothing unless the answer is a JSON object. */
export async function probeJson(url: string): Promise<JsonObject | undefined> {
  const answer = await fetch(url, { signal: AbortSignal.timeout(10 * SECOND) })
    .then((response) => response.json()).catch(() => undefined);
  return isObject(answer) ? answer : undefined;
}
