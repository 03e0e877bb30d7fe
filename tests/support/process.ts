import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const LOOPBACK_ONLY = "--no-prompt --allow-net=127.0.0.1,localhost -RWES --allow-ffi".split(" ");
/** What Deno needs to find its cache. Nothing else of the developer's environment reaches a test. */
const INHERITED = ["HOME", "PATH", "DENO_DIR", "XDG_CACHE_HOME", "LOCALAPPDATA", "SYSTEMROOT", "TMPDIR"];

export function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

export function tempFolder() {
  const path = Deno.makeTempDirSync({ prefix: "assay-test-" });
  return {
    path,
    file: (name, content?) => {
      if (typeof content === "string") Deno.writeTextFileSync(join(path, name), content);
      else if (content) Deno.writeFileSync(join(path, name), content);
      return join(path, name);
    },
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Starts one of the project's programs as its own process, with network permission for loopback only. */
export function spawn(
  script,
  { args = [], env = {}, cwd, input = undefined, flags = LOOPBACK_ONLY, root = ROOT },
) {
  const variables = {
    ...Object.fromEntries(INHERITED.map((name) => [name, Deno.env.get(name)])),
    NO_COLOR: "1",
    ...env,
  };
  const child = new Deno.Command(Deno.execPath(), {
    // Deno's own downloads and warnings share stderr with the program. Only they are silenced.
    args: ["run", "--quiet", `--config=${join(root, "deno.json")}`, ...flags, join(root, script), ...args],
    cwd,
    clearEnv: true,
    env: Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== undefined)),
    stdin: input === undefined ? "null" : "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const program = {
    pid: child.pid,
    stdout: "",
    stderr: "",
    code: undefined,
    get output() {
      return program.stdout + program.stderr;
    },
    async kill(signal) {
      if (program.code === undefined) child.kill(signal);
      return await program.exited;
    },
  };
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) program[name] += text;
  };
  const feeding = input !== undefined && new Blob([input]).stream().pipeTo(child.stdin);
  const status = child.status.then(({ code }) => program.code = code);
  program.exited = Promise.all([status, collect("stdout"), collect("stderr"), feeding]).then(() => program);
  return program;
}

export function runCli(args, options) {
  return spawn("cli/main.ts", { args, ...options }).exited;
}
