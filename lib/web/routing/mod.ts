export type { Context, Handlers, Middleware, PageProps, PageResult } from "./types.ts";
import type { PageResult } from "./types.ts";

/** Carries a status, and a message that is safe to show, to the nearest `_error` route. */
export class HttpError extends Error {
  /** `code` is the name that XRPC clients match on. */
  constructor(
    readonly status: number,
    message: string,
    readonly code?: string,
    readonly headers?: HeadersInit,
  ) {
    super(message);
  }
}

/** Hands data to the route's page component. */
export function page<Data>(data: Data, init: Omit<PageResult<Data>, "data"> = {}): PageResult<Data> {
  return { data, ...init };
}

/** Any other error is a fault of ours, and its message is for the log only. */
export function publicError(error: unknown): HttpError {
  return error instanceof HttpError ? error : new HttpError(500, "Internal server error");
}
