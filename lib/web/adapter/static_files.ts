import { hash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { getMimeType } from "hono/utils/mime";
import { logger } from "@/lib/base/log.ts";

type ServeFile = (request: Request) => Response;

/** The files under `static/` and the bundled islands, by URL path. They are few and small, so they stay in memory. */
export async function readStaticFiles(root: URL): Promise<Map<string, ServeFile>> {
  const files = new Map<string, ServeFile>();
  for (const [name, prefix] of [["static", ""], ["_build", "/_build"]] as const) {
    const folder = fileURLToPath(new URL(name, root));
    if (!existsSync(folder)) {
      logger("web").warn(`${name}/ is missing, so pages will not update by themselves. Run deno task build`);
      continue;
    }
    for (const relative of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      const path = join(folder, relative);
      if (statSync(path).isFile()) {
        files.set(`${prefix}/${relative.replaceAll(sep, "/")}`, fileServer(path, await readJoined(path)));
      }
    }
  }
  return files;
}

/** A style sheet comes with those that it imports, since each would cost every page a request. */
async function readJoined(path: string): Promise<Uint8Array<ArrayBuffer>> {
  if (extname(path) !== ".css") return await Deno.readFile(path);
  const imported = (_line: string, name: string): string => Deno.readTextFileSync(join(dirname(path), name));
  return new TextEncoder().encode((await Deno.readTextFile(path)).replace(/^@import "(.+)";$/gm, imported));
}

function fileServer(path: string, bytes: Uint8Array<ArrayBuffer>): ServeFile {
  const gzipped = new Uint8Array(gzipSync(bytes));
  const headers = {
    "content-type": getMimeType(extname(path)) ?? "application/octet-stream",
    "cache-control": "no-cache",
    "x-content-type-options": "nosniff",
    etag: `W/"${hash("sha256", bytes, "base64url").slice(0, 16)}"`,
    vary: "accept-encoding",
  };
  return (request) => {
    if (request.headers.get("if-none-match") === headers.etag) {
      return new Response(null, { status: 304, headers });
    }
    if (!request.headers.get("accept-encoding")?.includes("gzip")) return new Response(bytes, { headers });
    return new Response(gzipped, { headers: { ...headers, "content-encoding": "gzip" } });
  };
}
