import type { VNode } from "preact";
import LiveStats from "@/islands/LiveStats.tsx";
import Newest from "@/islands/Newest.tsx";
import { BarChart } from "@/components/BarChart.tsx";
import { LabelGuide } from "@/components/LabelGuide.tsx";
import { Operator } from "@/components/Operator.tsx";
import { SearchBox } from "@/components/SearchBox.tsx";
import { Tabs } from "@/components/Tabs.tsx";
import { type Labeler, recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { readHealth } from "@/lib/service/main/health.ts";
import { readStats } from "@/lib/store/decisions/listing.ts";
import { chosenLabeler, readRecent } from "@/lib/web/api/recent.ts";
import { capitalize, formatCount } from "@/lib/web/pages/format.ts";
import { readCharts } from "@/lib/web/pages/overview.ts";
import { schemeOf } from "@/lib/web/pages/scheme.ts";
import { siteDescription } from "@/lib/web/pages/site.ts";
import { type Handlers, page, type PageProps } from "@/lib/web/routing/mod.ts";

const NEWEST = 10;

export const handler: Handlers<Labeler> = {
  GET({ url, state, redirect }) {
    const labelers = recordLabelers(state.service.labelers);
    if (labelers.length === 0) return redirect("/clusters");
    return page(chosenLabeler(labelers, url.searchParams));
  },
};

export default function Overview({ data: labeler, state: { service } }: PageProps<Labeler>): VNode {
  const { db, config } = service;
  const scheme = schemeOf(labeler, config);
  const { labelsOverTime, scores, missed, sampleSize } = readCharts(db, labeler, scheme, Date.now());
  const { source, backfill, storageProblem, identityProblem } = readHealth(service);
  const among = `Among the ${formatCount(sampleSize)} judged last`;
  return (
    <>
      <section class="lead">
        <h1>{config.LABELER_NAME}</h1>
        <p>{siteDescription(config)}</p>
        <SearchBox />
        <p class="quiet">
          Not published yet? <a href="/check">Check a record first</a>. <Operator settings={config} />
        </p>
      </section>
      <h2>What the labels mean</h2>
      <LabelGuide schemes={service.labelers.map((each) => schemeOf(each, config))} />
      <h2 id="labelled">Labelled so far</h2>
      <Tabs
        label="Labeler"
        tabs={recordLabelers(service.labelers).map(({ name, noun }) => ({
          name: capitalize(noun.many),
          href: `/?labeler=${name}#labelled`,
          isCurrent: name === labeler.name,
        }))}
      />
      <LiveStats
        scheme={scheme}
        stats={readStats(db, labeler, Date.now())}
        status={{ source, backfill, storageProblem, identityProblem }}
      />
      {sampleSize > 0 && (
        <div class="columns three">
          <section class="card">
            <h2>Labels over time</h2>
            <p class="quiet">Issued in each {labelsOverTime.per}, UTC</p>
            <BarChart title={`Labels issued in each ${labelsOverTime.per}`} bars={labelsOverTime.bars} />
          </section>
          <section class="card">
            <h2>Score spread</h2>
            <p class="quiet">{among}</p>
            <BarChart title="Subjects by score, in steps of ten" bars={scores} />
          </section>
          <section class="card">
            <h2>Most often missed</h2>
            <p class="quiet">{among}, tests aside</p>
            <ul class="meters">
              {missed.map(({ title, share }) => (
                <li key={title}>
                  {title} <progress value={share} aria-hidden="true" />{" "}
                  <span class="points">{Math.round(share * 100)}%</span>
                </li>
              ))}
            </ul>
          </section>
        </div>
      )}
      <h2>Newest decisions</h2>
      <Newest
        scheme={scheme}
        count={NEWEST}
        initial={readRecent(db, labeler, { limit: NEWEST, offset: 0 }).activities}
      />
      <p class="more">
        <a class="button" href={`/feed?labeler=${labeler.name}`}>See them all</a>
      </p>
    </>
  );
}
