/** Finds the modules under `routes/`, and what each inherits from the folders above it. */
import type { Middleware, Page, RouteModule } from "@/lib/web/routing/types.ts";

export interface Scope {
  /** Outermost first. */
  middlewares: Middleware[];
  app?: Page;
  error?: RouteModule;
}

export interface Route extends Scope {
  /** In Hono's syntax. */
  pattern: string;
  /** Loads it at its first request, so that pages which nobody opens take no memory. */
  module(): Promise<RouteModule>;
}

const notFound = (): Promise<RouteModule> => Promise.resolve({});

/**
 * The most specific routes come first. A folder with an `_error` route also answers for what it lacks.
 * A `(group)` has no path of its own, so it leaves that to each named folder in it.
 */
export async function readRoutes(
  folder: URL,
  prefix = "",
  inherited: Scope = { middlewares: [] },
  inheritsNotFound = false,
): Promise<Route[]> {
  const entries = (await Array.fromAsync(Deno.readDir(folder)))
    .filter(({ name, isDirectory }) => isDirectory || /(?<!_test)\.tsx?$/.test(name))
    .map(({ name, isDirectory }) => ({ name, isDirectory, stem: name.replace(/\.tsx?$/, "") }))
    .sort((a, b) => rank(a.stem) - rank(b.stem) || a.stem.localeCompare(b.stem));
  const load = async <Module>(stem: string): Promise<Module | undefined> => {
    const file = entries.find((entry) => entry.stem === stem && !entry.isDirectory);
    return file && await import(new URL(file.name, folder).href);
  };

  const middleware = (await load<{ default: Middleware }>("_middleware"))?.default;
  const error = await load<RouteModule>("_error");
  const scope: Scope = {
    middlewares: [...inherited.middlewares, ...middleware ? [middleware] : []],
    app: (await load<{ default: Page }>("_app"))?.default ?? inherited.app,
    error: error ?? inherited.error,
  };

  const isGroup = folder.pathname.endsWith(")/");
  const ownsNotFound = error !== undefined || inheritsNotFound;

  const routes: Route[] = [];
  for (const { name, stem, isDirectory } of entries.filter(({ stem }) => !stem.startsWith("_"))) {
    const pattern = `${prefix}${segmentFor(stem)}`;
    if (isDirectory) {
      routes.push(...await readRoutes(new URL(`${name}/`, folder), pattern, scope, isGroup && ownsNotFound));
    } else {
      let loading: Promise<RouteModule> | undefined;
      const module = (): Promise<RouteModule> => loading ??= import(new URL(name, folder).href);
      routes.push({ ...scope, pattern: pattern || "/", module });
    }
  }
  if (ownsNotFound && !isGroup) routes.push({ ...scope, pattern: `${prefix}/*`, module: notFound });
  return routes;
}

function rank(stem: string): number {
  return stem.startsWith("[...") ? 2 : stem.startsWith("[") ? 1 : 0;
}

function segmentFor(stem: string): string {
  if (stem === "index" || stem.startsWith("(")) return "";
  return `/${stem.replace(/^\[\.\.\.(\w+)\]$/, ":$1{.+}").replace(/^\[(\w+)\]$/, ":$1")}`;
}
