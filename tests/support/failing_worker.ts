/** A worker that fails in the way that it is told to. */
import { hostWorker } from "@/lib/service/threads/worker_host.ts";

function fillHeap() {
  const kept = [];
  for (let count = 0; count < 1000; count++) kept.push(new Array(100_000).fill(0.5));
}

const FAILURES = {
  "throws": () => JSON.parse("{"),
  "rejects": () => void Promise.reject(new Error("Not awaited")),
  "exits": () => Deno.exit(3),
  "fills its heap at a message": fillHeap,
  "fills its heap after an await": () => void new Promise((resolve) => setTimeout(resolve)).then(fillHeap),
  "fills its heap in a timer": () => void setTimeout(fillHeap),
};

hostWorker(() => ({ receive: ({ type }) => FAILURES[type](), stop: () => Promise.resolve() }));
