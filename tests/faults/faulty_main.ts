/** The real service, with levers that the tests pull by signal. */
const workers = new Map();

globalThis.Worker = class extends Worker {
  constructor(url, options) {
    super(options.name === "ingest" ? new URL("faulty_ingest.ts", import.meta.url) : url, options);
    workers.set(options.name, this);
  }
};

// A message that neither worker expects makes it throw.
Deno.addSignalListener(
  "SIGUSR2",
  () => workers.forEach((worker) => worker.postMessage({ type: "answers", answers: null })),
);
Deno.addSignalListener("SIGHUP", () => workers.get("ingest").postMessage({ type: "step-back" }));
// Writing past a file size limit then fails as it does on a full disk, instead of ending the process.
Deno.addSignalListener("SIGXFSZ", () => {});

await import("@/main.ts");
