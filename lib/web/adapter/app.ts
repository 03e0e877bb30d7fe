/** Serves `routes/`, `islands/` and `static/` the way Fresh does. No other file knows of Hono. */
import { Hono } from "hono";
import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { HttpError } from "@/lib/base/errors.ts";
import { logger } from "@/lib/base/log.ts";
import type { Service } from "@/lib/service/main/service.ts";
import type {
  Context,
  Handler,
  Method,
  PageProps,
  RequestFields,
  RouteModule,
} from "@/lib/web/routing/types.ts";
import { registerIslands } from "./islands.ts";
import { readRoutes, type Route } from "./route_files.ts";
import { readStaticFiles } from "./static_files.ts";

const log = logger("web");

const ROOT = new URL("../../../", import.meta.url);

export async function createApp(service: Service): Promise<Deno.ServeHandler<Deno.NetAddr>> {
  const app = new Hono<{ Bindings: Deno.ServeHandlerInfo<Deno.NetAddr> }>({ strict: false });
  await registerIslands(new URL("islands/", ROOT));
  for (const [path, serve] of await readStaticFiles(ROOT)) app.get(path, ({ req }) => serve(req.raw));
  for (const route of await readRoutes(new URL("routes/", ROOT))) {
    app.all(route.pattern, ({ req, env }) =>
      respond(route, {
        req: req.raw,
        url: new URL(req.url),
        params: req.param(),
        state: { service },
        info: env,
        error: undefined,
      }));
  }
  return (request, info) => app.fetch(request, info);
}

/** Errors become responses inside the middleware, so that they get its headers too. */
function respond(route: Route, fields: RequestFields): Promise<Response> {
  const step = async (index: number): Promise<Response> => {
    const ctx: Context = { ...fields, next: () => step(index + 1), redirect };
    try {
      return await (route.middlewares[index]?.(ctx) ?? run(route, await route.module(), ctx));
    } catch (error) {
      if (!(error instanceof HttpError)) {
        log.error("A request failed", {
          route: route.pattern,
          detail: error instanceof Error ? error.stack : "",
        });
      }
      if (!route.error) throw error;
      return await run(route, route.error, { ...ctx, error });
    }
  };
  return step(0);
}

async function run(route: Route, module: RouteModule, ctx: Context): Promise<Response> {
  const result = await handlerFor(module, ctx.req.method)(ctx);
  if (result instanceof Response) return result;
  const { app, pattern } = route;
  const { default: component } = module;
  if (!component || !app) {
    throw new TypeError(`${pattern} returned page data, so it needs a page and an _app.tsx`);
  }
  const props: PageProps = { ...ctx, data: result.data, Component: () => h(component, props) };
  const headers = new Headers(result.headers);
  headers.set("content-type", "text/html; charset=utf-8");
  return new Response(`<!DOCTYPE html>${renderToString(h(app, props))}`, { status: result.status, headers });
}

function handlerFor({ handler, default: component }: RouteModule, method: string): Handler<unknown> {
  if (typeof handler === "function") return handler;
  if (!handler && !component) throw new HttpError(404, "Not found");
  const handlers: Partial<Record<Method, Handler<unknown>>> = handler ?? { GET: () => ({ data: undefined }) };
  const found = handlers[(method === "HEAD" ? "GET" : method) as Method];
  if (!found) throw new HttpError(405, `Use ${Object.keys(handlers).join(" or ")} here`);
  return found;
}

function redirect(path: string, status = 302): Response {
  return new Response(null, { status, headers: { location: path } });
}
