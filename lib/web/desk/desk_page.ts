import { HttpError } from "@/lib/base/errors.ts";
import type { Database } from "@/lib/store/sqlite/database.ts";
import { moderatorOf, type ModeratorSession } from "@/lib/web/access/sessions.ts";
import { type Context, page, type PageResult } from "@/lib/web/routing/mod.ts";

export interface DeskData<Filter = undefined> {
  session: ModeratorSession;
  filter: Filter;
  error?: string;
}

/** The `GET` of a page of the desk. A filter that cannot be read is named, and the page is shown without it. */
export function deskPage<Filter>(
  title: string,
  readFilter: (db: Database, query: URLSearchParams) => Filter,
): (ctx: Context) => Response | PageResult<DeskData<Filter>> {
  return (ctx) => {
    const { url, state } = ctx;
    const session = moderatorOf(ctx);
    if (!session) {
      const query = url.pathname === "/admin"
        ? ""
        : `?${new URLSearchParams({ back: url.pathname + url.search })}`;
      return ctx.redirect(`/admin/sign-in${query}`);
    }
    state.title = title;
    try {
      return page({ session, filter: readFilter(state.service.db, url.searchParams) });
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const filter = readFilter(state.service.db, new URLSearchParams());
      return page({ session, filter, error: `${error.message}. The list below is not filtered` }, {
        status: 400,
      });
    }
  };
}

export function noFilter(): undefined {}
