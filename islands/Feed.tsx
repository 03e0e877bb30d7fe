import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ProvedOnly } from "@/components/ProofMark.tsx";
import { SubjectRow } from "@/components/SubjectRow.tsx";
import type { Recent } from "@/lib/web/api/recent.ts";
import { unseen, withNewest } from "@/lib/web/browser/merge_rows.ts";
import { liveForm, useLatest } from "@/lib/web/browser/use_latest.ts";
import { getJson, usePolling } from "@/lib/web/browser/use_polling.ts";
import { capitalize, formatCount } from "@/lib/web/pages/format.ts";
import type { Scheme } from "@/lib/web/pages/scheme.ts";

const PAGE = 20;
const TYPING_PAUSE = 250;

interface Props {
  schemes: Scheme[];
  /** The filters, as a query string without paging. */
  query: string;
  offset: number;
  initial: Recent;
}

export default function Feed({ schemes, ...props }: Props): VNode {
  const [{ query, offset, activities, total, isPartial }, setFeed] = useState({
    query: props.query,
    offset: props.offset,
    ...props.initial,
  });
  const [request, setRequest] = useState<"idle" | "loading" | "failed">("idle");
  const latest = useLatest();
  const list = useRef<HTMLOListElement>(null);
  const anchor = useRef<{ row: Element; top: number } | undefined>(undefined);
  const given = new URLSearchParams(props.query);
  const scheme = schemes.find(({ name }) => name === new URLSearchParams(query).get("labeler")) ??
    schemes[0] as Scheme;

  const isUnreachable = usePolling(async (signal) => {
    // So broad a search is the dearest to repeat.
    if (isPartial) return;
    const newest = await getJson<Recent>(`/api/recent?${query}&limit=100`, signal);
    const row = [...list.current?.children ?? []].find((row) => row.getBoundingClientRect().bottom > 0);
    anchor.current = row && scrollY > 0 ? { row, top: row.getBoundingClientRect().top } : undefined;
    setFeed((feed) =>
      feed.offset > 0
        ? feed
        : { ...feed, total: newest.total, activities: withNewest(feed.activities, newest.activities) }
    );
  }, [query, isPartial]);

  // Rows that arrive above must not push the reader's place down.
  useLayoutEffect(() => {
    if (anchor.current?.row.isConnected) {
      scrollBy(0, anchor.current.row.getBoundingClientRect().top - anchor.current.top);
    }
    anchor.current = undefined;
  }, [activities]);

  function load(params: string, delay: number, use: (recent: Recent) => void): void {
    latest(delay, (signal) => {
      setRequest("loading");
      getJson<Recent>(`/api/recent?${params}`, signal).then(use).then(
        () => setRequest("idle"),
        () => signal.aborted || setRequest("failed"),
      );
    });
  }

  function search(form: HTMLFormElement, delay: number): void {
    const data = new FormData(form);
    // A filter that the newly chosen labeler lacks would match nothing.
    const { tiers, takesProof } = schemes.find(({ name }) => name === data.get("labeler")) ?? scheme;
    if (!tiers.some(({ value }) => value === data.get("tier"))) data.delete("tier");
    if (!takesProof) data.delete("verified");
    const next = new URLSearchParams(
      [...data].map(([name, value]) => [name, `${value}`]).filter(([, value]) => value),
    ).toString();
    load(next, delay, (recent) => {
      history.replaceState(null, "", `?${next}`);
      setFeed({ query: next, offset: 0, ...recent });
    });
  }

  /** The request overlaps what is shown, because rows may have left the list since it was loaded. */
  function loadMore(event: Event): void {
    event.preventDefault();
    load(
      `${query}&offset=${offset + Math.max(0, activities.length - PAGE)}&limit=${2 * PAGE}`,
      0,
      (more) =>
        setFeed((feed) => ({
          ...feed,
          total: more.total,
          activities: [...feed.activities, ...unseen(feed.activities, more.activities)],
        })),
    );
  }

  return (
    <>
      <form class="filters" role="search" {...liveForm(search, TYPING_PAUSE)}>
        <input
          type="search"
          name="q"
          dir="auto"
          defaultValue={given.get("q") ?? ""}
          placeholder="Name, handle, website or link"
          aria-label="Search"
        />
        <Choice
          name="labeler"
          label="Labeler"
          initial={scheme.name}
          options={schemes.map(({ name, noun }) => [name, capitalize(noun.many)])}
        />
        <Choice
          name="tier"
          label="Tier"
          initial={given.get("tier") ?? ""}
          options={[["", "All tiers"], ...scheme.tiers.map(({ value, name }) => [value, name])]}
        />
        <label class="tick">
          <input type="checkbox" name="hf" value="true" defaultChecked={given.has("hf")} /> Classified
        </label>
        {scheme.takesProof && <ProvedOnly isOn={new URLSearchParams(query).has("verified")} />}
        <button type="submit">Search</button>
      </form>
      <p class="quiet" role="status">
        {request === "failed" || isUnreachable
          ? "The service cannot be reached, so this may be out of date."
          : request === "loading"
          ? "Loading…"
          : isPartial
          ? `${formatCount(total)} found, and there may be more. Add a word to narrow the search.`
          : `${formatCount(total)} found`}
      </p>
      {activities.length === 0
        ? (
          <p class="empty card">
            Nothing matches. Try fewer words, or <a href="/feed">clear the filters</a>.
          </p>
        )
        : (
          <ol class="rows" ref={list}>
            {activities.map((item) => (
              <SubjectRow key={item.uri} item={item} scheme={scheme} now={Date.now()} />
            ))}
          </ol>
        )}
      {offset + activities.length < total && (
        <p class="more">
          <a class="button" href={`?${query}&offset=${offset + activities.length}`} onClick={loadMore}>
            Load more
          </a>
        </p>
      )}
    </>
  );
}

function Choice(
  { name, label, initial, options }: { name: string; label: string; initial: string; options: string[][] },
): VNode {
  const [chosen, setChosen] = useState(initial);
  return (
    <select name={name} aria-label={label} onInput={(event) => setChosen(event.currentTarget.value)}>
      {options.map(([value, text]) => (
        <option key={value} value={value} selected={value === chosen}>{text}</option>
      ))}
    </select>
  );
}
