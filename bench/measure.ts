/** The client side of every measurement, the same for Assay and for its peer. */
import WebSocketClient from "ws";

export const SUBSCRIBE = "/xrpc/com.atproto.label.subscribeLabels";

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ??
    NaN;
}

/** From Linux's own accounts. Deno lets only a process with every permission read them, so `cat` does. */
export function usageOf(pid: number): { residentMb: number; peakMb: number; cpuMs: number } {
  const { stdout } = new Deno.Command("cat", { args: [`/proc/${pid}/stat`, `/proc/${pid}/status`] })
    .outputSync();
  const text = new TextDecoder().decode(stdout);
  const megabytes = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(text)?.[1]) / 1024;
  const [user, system] = text.slice(text.indexOf(") ") + 2).split(" ").slice(11, 13).map(Number);
  return {
    residentMb: megabytes("VmRSS"),
    peakMb: megabytes("VmHWM"),
    cpuMs: ((user ?? NaN) + (system ?? NaN)) * 10,
  };
}

/** Runs a measurement several times, and gives the median of each of its figures. */
export async function mediansOf(
  runs: number,
  measure: () => Promise<Record<string, number>>,
): Promise<Record<string, number>> {
  const results = await Array.fromAsync({ length: runs }, measure);
  return Object.fromEntries(
    Object.keys(results[0] ?? {}).map((key) => [
      key,
      percentile(results.map((result) => result[key] ?? NaN), 0.5),
    ]),
  );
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
  const before = usageOf(pid).residentMb;
  let [peak, frames, firstFrameMs] = [before, 0, 0];
  const sampler = setInterval(() => peak = Math.max(peak, usageOf(pid).residentMb), 200);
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
  const growthMb = Math.max(peak, usageOf(pid).residentMb) - before;
  socket.terminate();
  return { firstFrameMs, perSecond, growthMb };
}
