/** Writes an `assay` script that runs this checkout from any folder, with that folder's `.env` and data. */
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { userPath } from "@/cli/io/input.ts";
import { MEMORY_FLAGS } from "@/lib/base/memory_flags.ts";

const root = fileURLToPath(new URL("../", import.meta.url));
const given = Deno.args.find((argument) => argument.startsWith("-")) ?? Deno.args[0];
if (given?.startsWith("-")) {
  console.log("Usage: deno task install [folder]\n\nInstall the assay command, by default in ~/.deno/bin");
  Deno.exit(["-h", "--help"].includes(given) ? 0 : 1);
}
const folder = given
  ? userPath(given)
  : join(Deno.env.get("DENO_INSTALL_ROOT") ?? join(Deno.env.get("HOME") ?? ".", ".deno"), "bin");
const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const script = `#!/bin/sh
unset INIT_CWD
export ASSAY_COMMAND=assay
case "$1" in
  start | setup | set-labels | doctor | verify | audit | follow) network=--allow-net ;;
  demo) network=--allow-net=127.0.0.1 ;;
  *) network=--deny-net ;;
esac
exec ${quote(Deno.execPath())} run --quiet --no-prompt --config ${
  quote(join(root, "deno.json"))
} "$network" \\
  --allow-read --allow-write --allow-env --allow-ffi --allow-sys ${MEMORY_FLAGS} ${
  quote(join(root, "cli/main.ts"))
} "$@"
`;

await Deno.mkdir(folder, { recursive: true });
await Deno.writeTextFile(join(folder, "assay"), script, { mode: 0o755 });
console.log(`Installed ${join(folder, "assay")}`);
if (!Deno.env.get("PATH")?.split(delimiter).includes(resolve(folder))) {
  console.log(`Add ${folder} to PATH to run it by name`);
}
