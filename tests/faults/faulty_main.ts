/** The real service, with levers that the tests pull by signal. */
import { Supervisor } from "@/lib/service/main/supervisor.ts";

const workers = new Map();

const { start } = Supervisor.prototype;
Supervisor.prototype.start = function () {
  if (this.options.name === "ingest") this.options.url = new URL("faulty_ingest.ts", import.meta.url);
  workers.set(this.options.name, this);
  return start.call(this);
};

// A message that neither worker expects makes it throw.
Deno.addSignalListener(
  "SIGUSR2",
  () => workers.forEach((worker) => worker.post({ type: "answers", answers: null })),
);
Deno.addSignalListener("SIGHUP", () => workers.get("ingest").post({ type: "step-back" }));
// Writing past a file size limit then fails as it does on a full disk, instead of ending the process.
Deno.addSignalListener("SIGXFSZ", () => {});

await import("@/main.ts");
