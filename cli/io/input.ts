import { resolve } from "node:path";
import { describeError, UserError } from "@/lib/base/errors.ts";
import { type DecodedText, decodeText } from "@/lib/base/text/decode.ts";

const MAX_MEGABYTES = 256;

/** `deno task` runs in the project's folder, but a path is meant from where the user typed it. */
export function userPath(path: string): string {
  return resolve(Deno.env.get("INIT_CWD") ?? ".", path);
}

export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Reads a text file, or standard input for `-`. */
export async function readInput(path: string): Promise<DecodedText> {
  const bytes = await readBytes(path).catch((error) => {
    const reason = error instanceof Deno.errors.NotFound ? "There is no such file" : describeError(error);
    throw new UserError(`${inputName(path)}: ${reason}`);
  });
  const text = decodeText(bytes);
  if (text.lines.slice(0, 3).some((line) => line.includes("\0"))) {
    throw new UserError(
      `${inputName(path)}: This is not text in UTF-8 or UTF-16. If it is compressed, unpack it first`,
    );
  }
  return text;
}

async function readBytes(path: string): Promise<Uint8Array> {
  const refuseAbove = (size: number): void => {
    if (size > MAX_MEGABYTES * 2 ** 20) {
      throw new Error(`The input is larger than ${MAX_MEGABYTES} MB. Split it`);
    }
  };
  if (path !== "-") {
    const { size, isDirectory } = await Deno.stat(userPath(path));
    if (isDirectory) throw new Error("This is a folder. Name the files in it");
    refuseAbove(size);
  }
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of (path === "-" ? Deno.stdin : await Deno.open(userPath(path))).readable) {
    refuseAbove(size += chunk.length);
    chunks.push(chunk);
  }
  return await new Blob(chunks).bytes();
}
