import type { VNode } from "preact";
import { type Context, page, type PageProps, type PageResult, publicError } from "@/lib/web/routing/mod.ts";

export function handler(ctx: Context): PageResult<string> {
  const { status, message } = publicError(ctx.error);
  ctx.state.title = status === 404
    ? "Not found"
    : status < 500
    ? "That did not work"
    : "Something went wrong";
  const advice = status >= 500 ? "Try again in a moment. The operator's log has the cause." : `${message}.`;
  return page(message === "Not found" ? "There is no page at this address." : advice, { status });
}

export default function ErrorPage({ data, state }: PageProps<string>): VNode {
  return (
    <section class="empty">
      <h1>{state.title}</h1>
      <p>{data}</p>
      <p>
        <a href="/feed">Search the feed</a> or go to the <a href="/">overview</a>.
      </p>
    </section>
  );
}
