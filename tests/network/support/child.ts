/** Starts a server that is not ours, with none of the developer's environment. */
export function startChild(command, { args, cwd, env = {} }) {
  const process = new Deno.Command(command, {
    args,
    cwd,
    env,
    clearEnv: true,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const collect = async (stream) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) child.output += text;
  };
  const child = {
    output: "",
    isRunning: true,
    async stop() {
      if (child.isRunning) process.kill("SIGTERM");
      await ended;
      await process.stdin.close();
    },
  };
  const status = process.status.then(() => child.isRunning = false);
  const ended = Promise.all([status, collect(process.stdout), collect(process.stderr)]);
  return child;
}
