import type { VNode } from "preact";
import { Operator } from "@/components/Operator.tsx";
import { commandLine } from "@/lib/base/advice.ts";
import { VERSION } from "@/lib/base/version.ts";
import { recordLabelers } from "@/lib/labelers/contract/labeler.ts";
import { accountCookie } from "@/lib/web/access/sessions.ts";
import { formatTime } from "@/lib/web/pages/format.ts";
import { siteDescription, siteUrl } from "@/lib/web/pages/site.ts";
import type { PageProps } from "@/lib/web/routing/mod.ts";

export default function App(props: PageProps): VNode {
  const { Component, state, url, req } = props;
  const { config, options, startedAt } = state.service;
  const title = state.title ? `${state.title} · ${config.LABELER_NAME}` : config.LABELER_NAME;
  const description = state.description ?? siteDescription(config);
  const site = siteUrl(config, url);
  const hasRecords = recordLabelers(state.service.labelers).length > 0;
  const navigation = {
    ...hasRecords && { "/": "Home", "/feed": "Feed" },
    ...config.LABELERS.includes("drift") && { "/clusters": "Claims" },
    "/check": "Check",
    "/docs": "Docs",
    ...accountCookie.read(props) && { "/appeals": "Your appeals" },
    "/admin": "Admin",
  };
  const theme = /(?:^|; *)theme=(light|dark)/.exec(req.headers.get("cookie") ?? "")?.[1];
  return (
    <html lang="en" data-theme={theme}>
      <head>
        <meta charset="utf-8" />
        <meta
          name="viewport"
          content="width=device-width, initial-scale=1, interactive-widget=resizes-content"
        />
        <title>{title}</title>
        <meta name="description" content={description} />
        {state.noindex && <meta name="robots" content="noindex" />}
        <meta property="og:title" content={title} />
        <meta property="og:description" content={description} />
        <meta property="og:url" content={`${site}${url.pathname}`} />
        <meta property="og:image" content={`${site}/preview.png`} />
        <meta name="twitter:card" content="summary_large_image" />
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <link rel="stylesheet" href="/site.css" />
        <script type="module" src="/_build/lib/web/browser/hydrate.js"></script>
      </head>
      <body>
        <a class="skip" href="#main">Skip to content</a>
        <header class="site">
          {options.isSample && <p class="banner">Sample data: everything here is invented for the demo.</p>}
          {config.isLocalIdentity && (
            <p class="banner">
              These labels are not yet published under a real account. Run <code>{commandLine("setup")}</code>
              {" "}
              to register one.
            </p>
          )}
          <div class="bar">
            <a class="brand" href="/">
              <img src="/icon.svg" alt="" width="24" height="24" />
              {config.LABELER_NAME}
            </a>
            <nav aria-label="Main">
              {Object.entries(navigation).map(([path, name]) => (
                <a key={path} href={path} aria-current={url.pathname === path ? "page" : undefined}>{name}</a>
              ))}
            </nav>
          </div>
        </header>
        <main id="main">
          <Component />
        </main>
        <footer class="site">
          <Operator settings={config} />
          <span>Assay {VERSION}</span>
          {config.NEXT_PUBLIC_COMMIT_SHA && <span>Commit {config.NEXT_PUBLIC_COMMIT_SHA.slice(0, 7)}</span>}
          <span>
            Deployed {config.NEXT_PUBLIC_DEPLOY_TIME ??
              formatTime(startedAt.getTime())}
          </span>
          <code>{config.DID}</code>
          <form method="post" action="/theme" class="themes" aria-label="Theme">
            <input type="hidden" name="back" value={url.pathname + url.search} />
            {["auto", "light", "dark"].map((name) => (
              <button
                key={name}
                type="submit"
                name="theme"
                value={name}
                aria-pressed={name === (theme ?? "auto")}
              >
                {name}
              </button>
            ))}
          </form>
        </footer>
      </body>
    </html>
  );
}
