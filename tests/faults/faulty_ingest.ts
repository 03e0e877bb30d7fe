import { workerData as port } from "node:worker_threads";
import "@/workers/ingest.ts";

const [realNow, realHandler] = [Date.now, port.onmessage];
let skew = 0;
Date.now = () => realNow() - skew;
port.onmessage = (event) => event.data.type === "step-back" ? skew += 3_600_000 : realHandler(event);
