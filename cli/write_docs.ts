import { generatedFiles } from "./generated_docs.ts";

for (const [path, text] of Object.entries(generatedFiles())) await Deno.writeTextFile(path, text);
