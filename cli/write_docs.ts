import { expectNoArguments } from "@/lib/base/process.ts";
import { generatedFiles } from "./generated_docs.ts";

expectNoArguments("docs", "Rewrite the generated tables in docs/ and .env.example");

for (const [path, text] of Object.entries(generatedFiles())) await Deno.writeTextFile(path, text);
// Not a second command of the task, which would be the one to get its arguments.
Deno.exit(
  (await new Deno.Command(Deno.execPath(), { args: ["fmt", "--quiet", "docs"] }).spawn().status).code,
);
