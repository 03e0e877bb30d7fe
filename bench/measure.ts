/** The client side of every measurement, the same for Assay and for its peer. */
import WebSocketClient from "ws";

export const SUBSCRIBE = "/xrpc/com.atproto.label.subscribeLabels";

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export function residentMegabytes(pid: number): number {
  const { stdout } = new Deno.Command("ps", { args: ["-o", "rss=", "-p", `${pid}`] }).outputSync();
  return Number(new TextDecoder().decode(stdout)) / 1024;
}

export async function timeRequest(url: string): Promise<number> {
  const start = performance.now();
  const response = await fetch(url);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`${url}: HTTP ${response.status}`);
  return performance.now() - start;
}

/** The median of one request after another, after as many to warm up. */
export async function medianRequest(urlOf: (n: number) => string, count: number): Promise<number> {
  const times = [];
  for (let n = 0; n < 2 * count; n++) times.push(await timeRequest(urlOf(n)));
  return percentile(times.slice(count), 0.5);
}

export function exactQuery(url: string, did: string): string {
  return `${url}/xrpc/com.atproto.label.queryLabels?uriPatterns=${did}`;
}

export async function openStream(
  url: string,
  query: string,
  onFrame: (data: Uint8Array) => void,
): Promise<WebSocketClient> {
  const socket = new WebSocketClient(`${url}${SUBSCRIBE}${query}`).on("message", onFrame);
  await new Promise((resolve, reject) => socket.on("open", resolve).on("error", reject));
  return socket;
}

export async function measureReplay(
  url: string,
  pid: number,
  count: number,
): Promise<Record<string, number>> {
  const before = residentMegabytes(pid);
  let [peak, frames, firstFrameMs] = [before, 0, 0];
  const sampler = setInterval(() => peak = Math.max(peak, residentMegabytes(pid)), 200);
  const finished = Promise.withResolvers<void>();
  const start = performance.now();
  const socket = await openStream(url, "?cursor=0", () => {
    if (++frames === 1) firstFrameMs = performance.now() - start;
    if (frames === count) finished.resolve();
  });
  socket.on("close", () => finished.reject(new Error(`The replay ended after ${frames} labels`)));
  await finished.promise;
  const perSecond = count / (performance.now() - start) * 1000;
  clearInterval(sampler);
  const growthMb = Math.max(peak, residentMegabytes(pid)) - before;
  socket.terminate();
  return { firstFrameMs, perSecond, growthMb };
}
