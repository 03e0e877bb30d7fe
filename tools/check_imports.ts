import { globSync } from "node:fs";
import { findImportProblems } from "./imports.ts";

const paths = globSync(["*.ts", "{bench,cli,components,demo,islands,lib,routes,tools,workers}/**/*.{ts,tsx}"])
  .map((path) => path.replaceAll("\\", "/")).filter((path) => !/_test\.tsx?$/.test(path));
const problems = findImportProblems(new Map(paths.map((path) => [path, Deno.readTextFileSync(path)])));
for (const problem of problems) console.error(problem);
if (problems.length > 0) Deno.exit(1);
