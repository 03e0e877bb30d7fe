import "@/workers/ingest.ts";

const [realNow, realHandler] = [Date.now, self.onmessage];
let skew = 0;
Date.now = () => realNow() - skew;
self.onmessage = (event) => event.data.type === "step-back" ? skew += 3_600_000 : realHandler(event);
