/** A failure that the user can mend. Its message names the cause and is shown without a stack trace. */
export class UserError extends Error {
  override name = "UserError";
}

/** The message of anything thrown, followed by its causes. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const first: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  const cause = first === undefined ? "" : describeError(first);
  return error.message.includes(cause) ? error.message : [error.message, cause].filter(Boolean).join(": ");
}

/** Carries a status, and a message that is safe to show, to whoever asked. */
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
