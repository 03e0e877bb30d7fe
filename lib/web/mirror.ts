/** A keyless copy of another labeler's labels, in memory, in one thread, with no disk. */
import { HttpError } from "@/lib/base/errors.ts";
import { VERSION } from "@/lib/base/version.ts";
import type { Settings } from "@/lib/config/settings.ts";
import { listen } from "@/lib/service/main/listen.ts";
import { Follower } from "@/lib/service/mirror/follower.ts";
import { LedgerWatch } from "@/lib/service/mirror/ledger_watch.ts";
import { LabelStream } from "@/lib/service/stream/label_stream.ts";
import { coalesce } from "@/lib/service/threads/worker_host.ts";
import { headSeq } from "@/lib/store/labels/log.ts";
import { openForWriting } from "@/lib/store/open.ts";
import { allowAnyOrigin } from "@/lib/web/access/cors.ts";
import { answerQuery, answerSubscription, xrpcError } from "@/lib/web/api/label_methods.ts";
import { wholeNumber } from "@/lib/web/api/params.ts";

const QUERY = "/xrpc/com.atproto.label.queryLabels";
const SUBSCRIBE = "/xrpc/com.atproto.label.subscribeLabels";

export function startMirror(settings: Settings, upstream: string): { port: number; stop(): Promise<void> } {
  const db = openForWriting(":memory:");
  // A mirror has labels but not their receipts.
  db.exec("PRAGMA foreign_keys = OFF");
  const stream = new LabelStream(db, settings.STREAM_STALL_MS);
  const follower = new Follower(db, settings, upstream, coalesce<void>(() => stream.wake()));
  const watch = new LedgerWatch(settings, upstream);

  function route(request: Request): Response {
    const url = new URL(request.url);
    const { isBehind, problem, skippedLabels } = follower;
    if (url.pathname === "/health") {
      const ledger = watch.state;
      return Response.json({
        status: ledger.fork || watch.isUnlinked ? "degraded" : "ok",
        mirror: true,
        ready: !isBehind,
        problem: ledger.fork?.problem ?? (watch.isUnlinked ? ledger.problem : problem),
        labelSeq: headSeq(db),
        skippedLabels,
        ledger,
      });
    }
    if (url.pathname === "/xrpc/_health") {
      return Response.json({ version: VERSION }, { status: isBehind ? 503 : 200 });
    }
    if (url.pathname !== QUERY && url.pathname !== SUBSCRIBE) {
      throw new HttpError(
        url.pathname.startsWith("/xrpc/") ? 501 : 404,
        "A mirror serves only the two label methods",
        "MethodNotImplemented",
      );
    }
    if (request.method !== "GET" && request.method !== "HEAD") throw new HttpError(405, "Use GET here");
    // FutureCursor makes some consumers stop for good, and here it only means that the copy has not got that far.
    const isAhead = url.pathname === SUBSCRIBE &&
      (wholeNumber(url.searchParams, "cursor") ?? 0) > headSeq(db);
    if (isBehind || isAhead) {
      throw new HttpError(503, "This mirror is catching up", "NotEnoughResources", { "retry-after": "5" });
    }
    return url.pathname === QUERY ? answerQuery(db, url) : answerSubscription(stream, settings, request, url);
  }

  const server = listen(
    settings,
    "PORT",
    (req) => allowAnyOrigin({ req, next: () => Promise.try(route, req).catch(xrpcError) }),
  );
  const stopping = new AbortController();
  void follower.followForever(stopping.signal);
  void follower.compareForever(stopping.signal);
  void watch.watchForever(stopping.signal);
  return {
    port: server.port,
    stop(): Promise<void> {
      stopping.abort();
      stream.close();
      return Promise.resolve(server[Symbol.dispose]());
    },
  };
}
