import type { VNode } from "preact";
import { SearchBox } from "@/components/SearchBox.tsx";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { type Context, page, type PageProps, type PageResult, publicError } from "@/lib/web/routing/mod.ts";

export function handler(ctx: Context): PageResult<string> {
  const { status, message, headers } = publicError(ctx.error);
  ctx.state.title = status === 404
    ? "Not found"
    : status < 500
    ? "That did not work"
    : "Something went wrong";
  const advice = status >= 500 ? "Try again in a moment. The operator's log has the cause." : `${message}.`;
  return page(message === "Not found" ? "There is no page at this address." : advice, { status, headers });
}

export default function ErrorPage({ data, state }: PageProps<string>): VNode {
  return (
    <section class="empty">
      <h1>{state.title}</h1>
      <p>{data}</p>
      {recordLabelers(state.service.labelers).length > 0 && <SearchBox />}
      <p>
        <a href="/">Go to the home page</a>
      </p>
    </section>
  );
}
