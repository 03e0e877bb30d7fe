import type { VNode } from "preact";
import { VERSION } from "@/lib/version.ts";
import type { PageProps } from "@/lib/web/mod.ts";

const NAVIGATION = { "/": "Overview", "/feed": "Feed" };

export default function App({ Component, state, url }: PageProps): VNode {
  const { config, options, startedAt } = state.service;
  const title = state.title ? `${state.title} · Assay` : "Assay";
  const description = state.description ?? "Signed, explainable quality labels for AT Protocol records.";
  const site = config.NEXT_PUBLIC_SITE_URL ?? config.NEXT_PUBLIC_LABELER_ENDPOINT ?? url.origin;
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title}</title>
        <meta name="description" content={description} />
        <meta property="og:title" content={title} />
        <meta property="og:description" content={description} />
        <meta property="og:url" content={`${site}${url.pathname}`} />
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <link rel="stylesheet" href="/styles.css" />
        <script type="module" src="/_build/lib/web/hydrate.js"></script>
      </head>
      <body>
        <a class="skip" href="#main">Skip to content</a>
        <header class="site">
          {options.isSample && <p class="banner">Sample data: everything here is invented for the demo.</p>}
          {config.isLocalIdentity && (
            <p class="banner">
              These labels are not yet published under a real account. Run <code>deno task setup</code>{" "}
              to register one.
            </p>
          )}
          <div class="bar">
            <a class="brand" href="/">
              <img src="/icon.svg" alt="" width="24" height="24" />Assay
            </a>
            <nav aria-label="Main">
              {Object.entries(NAVIGATION).map(([path, name]) => (
                <a key={path} href={path} aria-current={url.pathname === path ? "page" : undefined}>{name}</a>
              ))}
            </nav>
          </div>
        </header>
        <main id="main">
          <Component />
        </main>
        <footer class="site">
          <span>Assay {VERSION}</span>
          {config.NEXT_PUBLIC_COMMIT_SHA && <span>Commit {config.NEXT_PUBLIC_COMMIT_SHA.slice(0, 7)}</span>}
          <span>
            Deployed {config.NEXT_PUBLIC_DEPLOY_TIME ??
              `${startedAt.toISOString().slice(0, 16).replace("T", " ")} UTC`}
          </span>
          <code>{config.DID}</code>
        </footer>
      </body>
    </html>
  );
}
