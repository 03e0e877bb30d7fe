import type { VNode } from "preact";
import { SessionForm } from "@/components/forms/SessionForm.tsx";
import { ClaimLink } from "@/components/ClaimParts.tsx";
import { Table } from "@/components/Table.tsx";
import { HttpError } from "@/lib/base/errors.ts";
import { parseOr } from "@/lib/base/json.ts";
import { factChecksIn, type WatchInput } from "@/lib/drift/input/fact_checks.ts";
import { timeText } from "@/lib/drift/report/measures.ts";
import type { WatchReport } from "@/lib/drift/report/watch_view.ts";
import { CLOSE_MATCH } from "@/lib/drift/store/watches.ts";
import { moderatorOf, requireOwnForm } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { changeWatches, requestedWatches, WATCHES_PER_PAGE } from "@/lib/web/api/clusters.ts";
import { formatCount } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps, refusalPage } from "@/lib/web/routing/mod.ts";

const PATH = "/clusters/watched";

interface Data extends WatchReport {
  /** Present for an admin. */
  csrfToken?: string;
  error?: string;
  /** What was typed, so that a refusal does not empty the form. */
  typed?: URLSearchParams;
}

export const handler: Handlers<Data> = {
  async GET(ctx) {
    ctx.state.title = "Watched claims";
    return page({ ...await requestedWatches(ctx), csrfToken: moderatorOf(ctx)?.csrfToken });
  },
  async POST(ctx) {
    const typed = await readForm(ctx.req);
    const { csrfToken } = requireOwnForm(moderatorOf(ctx), typed);
    ctx.state.title = "Watched claims";
    try {
      const { ids } = typed.has("remove")
        ? await changeWatches(ctx, "unwatch", { id: Number(typed.get("remove")) })
        : await changeWatches(ctx, "watch", { claims: claimsIn(typed) });
      return ctx.redirect(Array.isArray(ids) && ids.length === 1 ? `${PATH}?id=${ids[0]}` : PATH, 303);
    } catch (error) {
      const watches = await requestedWatches(ctx);
      return refusalPage(error, (message) => ({ ...watches, csrfToken, typed, error: message }));
    }
  },
};

function claimsIn(typed: URLSearchParams): WatchInput[] {
  const text = typed.get("text")?.trim() ?? "";
  if (!/^[[{]/.test(text)) {
    return [{ text, url: typed.get("url") || undefined, checkedAt: typed.get("checkedAt") || undefined }];
  }
  const checks = factChecksIn(parseOr(text, null));
  if (checks.length === 0) throw new HttpError(400, "That is not JSON with a ClaimReview in it");
  return checks;
}

export default function Watched(
  { data: { watches, total, csrfToken, error, typed }, url }: PageProps<Data>,
): VNode {
  const next = (Number(url.searchParams.get("offset")) || 0) + WATCHES_PER_PAGE;
  const isOne = url.searchParams.has("id");
  return (
    <>
      <div class="heading">
        <h1>Watched claims</h1>
        {isOne ? <a href={PATH}>All {formatCount(total)}</a> : <a href="/clusters">All claims</a>}
      </div>
      <p class="quiet">
        Clusters are ranked by how closely their words match, from 0 to 1. From {CLOSE_MATCH}{" "}
        up they are kept past retention. A match is a lead to check, and no verdict.
      </p>
      {error && <p class="status" data-state="bad" role="alert">{error}</p>}
      {csrfToken && !isOne && (
        <SessionForm csrfToken={csrfToken} to={PATH} class="card fields">
          <label>
            A claim, or ClaimReview JSON
            <textarea name="text" rows={2} required>{typed?.get("text") ?? ""}</textarea>
          </label>
          <div class="fields across">
            <label>
              Its fact-check's address
              <input type="url" name="url" value={typed?.get("url") ?? ""} />
            </label>
            <label>
              When it was checked (UTC)
              <input type="datetime-local" name="checkedAt" value={typed?.get("checkedAt") ?? ""} />
            </label>
            <button type="submit" class="primary">Watch</button>
          </div>
        </SessionForm>
      )}
      {total === 0 && (
        <p class="empty">
          No claim is watched. {!csrfToken && (
            <>
              <a href="/admin">Sign in</a> and come back to add one.
            </>
          )}
        </p>
      )}
      {watches.map((watch) => <Watch key={watch.id} watch={watch} csrfToken={csrfToken} />)}
      {!isOne && next < total && (
        <p class="more">
          <a href={`${PATH}?offset=${next}`}>More</a>
        </p>
      )}
    </>
  );
}

function Watch({ watch, csrfToken }: { watch: WatchReport["watches"][0]; csrfToken?: string }): VNode {
  const { id, text, url, publisher, rating, checkedAt, matches } = watch;
  const check = [publisher, rating, checkedAt?.slice(0, 10)].filter(Boolean).join(" · ");
  return (
    <section class="watch">
      <div class="heading">
        <h2>
          <a href={`${PATH}?id=${id}`}>
            <bdi>{text}</bdi>
          </a>
        </h2>
        {csrfToken && (
          <SessionForm csrfToken={csrfToken} to={PATH} values={{ remove: id }}>
            <button type="submit" aria-label={`Remove watch ${id}`}>Remove</button>
          </SessionForm>
        )}
      </div>
      {(url || check) && (
        <p class="quiet">
          {url ? <a href={url} rel="nofollow noreferrer">Fact-check</a> : "Fact-check"}{" "}
          <bdi>{check && `· ${check}`}</bdi>
        </p>
      )}
      <Table
        label={`Matches of watch ${id}`}
        head={["Cluster", "Match", "Posts", "Last seen (UTC)"]}
        rows={matches.map((match) => [
          <ClaimLink key="claim" cluster={match} />,
          `${match.score.toFixed(2)}${match.opposes ? ", opposed" : ""}`,
          formatCount(match.posts),
          <time key="time" class="whole">{timeText(match.lastSeen)}</time>,
        ])}
        empty="No cluster matches yet."
      />
    </section>
  );
}
