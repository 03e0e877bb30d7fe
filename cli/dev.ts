/** Runs the bundler and the service, each watching its files. A task's `&` would leave one behind at a signal. */
import { expectNoArguments, stopRequested } from "@/lib/base/process.ts";

expectNoArguments("dev", "Run the labeler and reload it when a file changes");
const stopping = stopRequested();
const { tasks } = JSON.parse(Deno.readTextFileSync("deno.json"));
const WATCHED = "routes,components,islands,lib,workers,static,.env";
const children = [
  ["task", "--quiet", "build", "--watch"],
  ["run", `--watch=${WATCHED}`, ...tasks.start.command.split(" ").slice(2)],
].map((args) => new Deno.Command(Deno.execPath(), { args }).spawn());

const running = new Set(children);
const endings = children.map((child) => child.status.finally(() => running.delete(child)));
const first = await Promise.race([stopping, ...endings]);
// Deno's watcher ends on SIGINT, as it does at Ctrl-C.
for (const child of running) child.kill("SIGINT");
await Promise.all(endings);
Deno.exit(first?.code ?? 0);
