import { Buffer } from "node:buffer";
import type { z } from "zod";
import { HttpError } from "@/lib/base/errors.ts";

export const MAX_BODY_BYTES = 2 ** 20;

export async function readBody(request: Request): Promise<Uint8Array<ArrayBuffer>> {
  const refuseAbove = (size: number): void => {
    if (size > MAX_BODY_BYTES) {
      throw new HttpError(413, `The body is larger than ${MAX_BODY_BYTES} bytes`, "PayloadTooLarge");
    }
  };
  refuseAbove(Number(request.headers.get("content-length")));
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    refuseAbove(size += chunk.length);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readForm(request: Request): Promise<URLSearchParams> {
  return new URLSearchParams(new TextDecoder().decode(await readBody(request)));
}

export async function readJson<T>(request: Request, schema: z.ZodType<T>): Promise<T> {
  const json = await new Response(await readBody(request)).json().catch(() => {
    throw new HttpError(400, "The body is not JSON");
  });
  const { data, error } = schema.safeParse(json);
  if (error) {
    throw new HttpError(
      400,
      error.issues.map(({ path, message }) => `${path.join(".") || "body"}: ${message}`).slice(0, 5).join(
        "; ",
      ),
    );
  }
  return data;
}
