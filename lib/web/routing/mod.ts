import { HttpError, UserError } from "@/lib/base/errors.ts";
import type { PageResult } from "./types.ts";

export type { Context, Handlers, Middleware, PageProps, PageResult } from "./types.ts";

/** Hands data to the route's page component. */
export function page<Data>(data: Data, init: Omit<PageResult<Data>, "data"> = {}): PageResult<Data> {
  return { data, ...init };
}

/** The page that explains a refusal, under that refusal's status and headers. Any other error is thrown on. */
export function refusalPage<Data>(error: unknown, dataFor: (message: string) => Data): PageResult<Data> {
  if (!(error instanceof HttpError)) throw error;
  return page(dataFor(error.message), { status: error.status, headers: error.headers });
}

/** Any other error is a fault of ours, and its message is for the log only. */
export function publicError(error: unknown): HttpError {
  return error instanceof HttpError ? error : new HttpError(500, "Internal server error");
}

/** Runs work on what was asked for. A `UserError` from it is then the asker's to mend, and not the operator's. */
export function asRequested<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? new HttpError(400, error.message) : error;
  }
}
