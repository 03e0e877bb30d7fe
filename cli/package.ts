import { existsSync } from "node:fs";
import { create } from "tar";
import { expectNoArguments } from "@/lib/base/process.ts";
import { VERSION } from "@/lib/base/version.ts";

const CONTENTS =
  `README.md CONTRIBUTING.md .env.example Dockerfile .dockerignore compose.yaml deno.json deno.lock main.ts _build
  bench cli components demo deploy docs evaluation examples islands lib routes static tests tools workers`
    .split(/\s+/);

expectNoArguments("package", "Build a release archive in dist/");

const name = `assay-${VERSION}`;
const missing = CONTENTS.filter((path) => !existsSync(path));
if (missing.length > 0) throw new Error(`Missing from the checkout: ${missing.join(", ")}`);
await Deno.mkdir("dist", { recursive: true });
await create({ file: `dist/${name}.tar.gz`, prefix: name, gzip: true, portable: true }, CONTENTS);
console.log(`dist/${name}.tar.gz`);
