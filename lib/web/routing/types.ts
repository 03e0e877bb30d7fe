/** The part of Fresh's route conventions that the routes use. */
import type { ComponentChildren, FunctionComponent } from "preact";
import type { Service } from "@/lib/service/main/service.ts";

export interface State {
  service: Service;
  /** Set by a page's handler, and shown by `_app.tsx`. */
  title?: string;
  description?: string;
  /** Keeps the page out of search engines. */
  noindex?: boolean;
}

export interface RequestFields {
  req: Request;
  url: URL;
  params: Record<string, string>;
  state: State;
  info: Deno.ServeHandlerInfo<Deno.NetAddr>;
  /** What was thrown, in an error route. */
  error: unknown;
}

export interface Context extends RequestFields {
  next(): Promise<Response>;
  redirect(path: string, status?: number): Response;
}

export interface PageResult<Data> {
  data: Data;
  status?: number;
  headers?: HeadersInit;
}

export interface PageProps<Data = unknown> extends RequestFields {
  data: Data;
  Component: FunctionComponent;
}

export type Method = "GET" | "POST" | "PUT" | "DELETE";
export type Handler<Data> = (
  ctx: Context,
) => Response | PageResult<Data> | Promise<Response | PageResult<Data>>;
export type Handlers<Data = never> = Handler<Data> | Partial<Record<Method, Handler<Data>>>;
export type Middleware = (ctx: Context) => Response | Promise<Response>;
export type Page<Data = unknown> = (props: PageProps<Data>) => ComponentChildren;

export interface RouteModule {
  handler?: Handlers<unknown>;
  default?: Page;
}
