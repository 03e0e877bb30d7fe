import { expectNoArguments, runProgram, stopRequested } from "@/lib/base/process.ts";
import { startDemo } from "./demo.ts";

const USUAL_PORT = 8080;

if (import.meta.main) {
  expectNoArguments("demo", "Run the labeler against a sample network on loopback. PORT chooses its port");
}

await runProgram(async () => {
  const stopping = stopRequested();
  {
    await using demo = await startDemo(Deno.env.get("PORT") || String(isFree(USUAL_PORT) ? USUAL_PORT : 0));
    console.log(
      `\nThe Assay demo is at ${demo.url}\nSign in there as any organization, or under Admin as a moderator: no account is needed.\nIts admin token is ${demo.adminToken}\nIts data is an invented sample, and is discarded on Ctrl-C.\n`,
    );
    await stopping;
  }
  Deno.exit(0);
});

function isFree(port: number): boolean {
  try {
    Deno.listen({ hostname: "127.0.0.1", port }).close();
    return true;
  } catch {
    return false;
  }
}
