/** Calls every route, and notes its status, its type and the keys of its JSON. */
import { serveOnLoopback } from "@/demo/loopback.ts";
import { isObject } from "@/lib/base/json.ts";
import { subscribe } from "@/tests/support/labels.ts";
import {
  ACTIVITY,
  activityUri,
  createdAt,
  LABELER_DID,
  organization,
  postUri,
  profile,
  PROFILES,
} from "@/tests/support/records.ts";
import { until } from "@/tests/support/wait.ts";
import { World } from "@/tests/support/world.ts";
import { ADMIN_TOKEN, appeal, CAST } from "./story.ts";

const PUBLIC_PATHS = `
  / /feed /check /docs /clusters /clusters/:cluster /subjects/:org /subjects/:activity /badge/:org
  /admin /admin/sign-in /metrics /icon.svg /preview.png
  /health /health/bake /health/extended /health/preflight /health/none
  /api/stats /api/stats?labeler=activity /api/recent /api/recent?labeler=activity /api/none
  /api/subjects/:org /api/subjects/:activity /api/subjects/:junk /api/subjects/:pinned
  /api/receipts/:receipt /api/ledger/head /api/clusters /api/clusters/:cluster
  /labels/:org /labels/:post /xrpc/_health /xrpc/none /xrpc/com.atproto.label.queryLabels?uriPatterns=*
`.trim().split(/\s+/);

const ADMIN_PATHS = `
  /api/admin/overrides /api/admin/quarantine /api/admin/reports
  /recent-decisions /quarantine/recent /strain/top /strain/none
`.trim().split(/\s+/);

/** They come after the reads, since they empty some of the lists. */
function adminWrites() {
  const subject = { $type: "com.atproto.admin.defs#repoRef", did: CAST.standard };
  const event = { $type: "tools.ozone.moderation.defs#modEventLabel", createLabelVals: ["high-quality"] };
  return [
    ["POST /api/admin/quarantine", { action: "release", all: true }],
    ["POST /api/admin/reports", { id: 1, resolution: "Done" }],
    ["POST /api/admin/overrides", { subject: CAST.junk, tier: "standard", reason: "Checked", expires: "7d" }],
    ["DELETE /api/admin/overrides?subject=:junk"],
    ["POST /xrpc/tools.ozone.moderation.emitEvent", { subject, event, createdBy: LABELER_DID }],
  ];
}

export async function httpSurface(stage) {
  const values = {
    ...CAST,
    org: CAST.high,
    activity: activityUri(CAST.high, "draft"),
    post: postUri(CAST.ann, "b"),
    cluster: (await stage.json("/api/clusters")).clusters[0].id,
    receipt: (await stage.json(`/api/subjects/${CAST.high}`)).receiptId,
  };
  const { probe, lines } = prober(stage, values);
  for (const path of [...PUBLIC_PATHS, ...ADMIN_PATHS]) await probe(`GET ${path}`);
  for (const path of ADMIN_PATHS) await probe(`GET ${path}`, { token: ADMIN_TOKEN });
  for (const [route, body] of adminWrites()) {
    await probe(route, { body });
    await probe(route, { body, token: ADMIN_TOKEN });
  }
  await probe("POST /xrpc/com.atproto.moderation.createReport", await appeal(CAST.standard));
  await probe("POST /api/score", { body: { $type: ACTIVITY, title: "asdf" } });
  const forms = {
    "/check": { labeler: "org", displayName: "Alderwick River Trust" },
    "/theme": { theme: "dark", back: "/" },
    "/admin": {},
    "/admin/sign-in": { token: ADMIN_TOKEN },
    "/admin/sign-out": {},
  };
  for (const [path, form] of Object.entries(forms)) {
    await probe(`POST ${path}`, { body: new URLSearchParams(form) });
  }

  await using subscriber = await subscribe(stage.url, 0);
  await until(() => subscriber.labels.length > 0, "the stream's first label");
  return [
    ...lines,
    ...Object.keys(subscriber.labels[0]).map((key) =>
      `route GET /xrpc/com.atproto.label.subscribeLabels has ${key}`
    ),
    ...described(await stage.json("/api/openapi.json")),
  ];
}

/** What the story leaves out: a did:web identity, a checked website and a classified text. */
export async function lookupSurface() {
  await using site = serveOnLoopback(({ method }) =>
    method === "POST"
      ? Response.json([{ label: "spam or gibberish", score: 0.1 }])
      : new Response(null, { status: 404 })
  );
  await using world = new World({
    DID: `did:web:localhost%3A${site.port}`,
    URL_ENRICHMENT_ENABLED: "true",
    ALLOW_PRIVATE_NETWORK: "true",
    URL_CHECK_RETRY_BASE_MS: "50",
    HF_TOKEN: "hf_secret",
    HF_ENDPOINT_URL: site.url,
  });
  world.pdsOf = () => site.url;
  await world.start();
  const did = CAST.standard;
  await world.send(
    profile(did, { ...PROFILES.standard, website: site.url }),
    organization(did, { createdAt }),
  );
  const { receiptId } = await until(async () => {
    const view = await world.json(`/api/subjects/${did}`);
    return view.classification && view.notes.some(({ code }) => code === "dead-url") && view;
  });
  const { probe, lines } = prober(world, { checked: did, checkedReceipt: receiptId });
  for (const path of ["/.well-known/did.json", "/api/subjects/:checked", "/api/receipts/:checkedReceipt"]) {
    await probe(`GET ${path}`);
  }
  return lines;
}

/** A route names its parameter, so that its lines are the same whatever the value. */
function prober(world, values) {
  const lines = [];
  async function probe(route, { token, body } = {}) {
    const [method, template] = route.split(" ");
    const response = await fetch(world.url + template.replace(/:(\w+)/, (_, name) => values[name]), {
      method,
      redirect: "manual",
      headers: token ? { authorization: `Bearer ${token}` } : {},
      body: body instanceof URLSearchParams ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const type = response.headers.get("content-type")?.split(";")[0] ?? "";
    const name = `route ${route}${token ? " (token)" : ""}`;
    lines.push(`${name} gives ${response.status} ${type}`.trim());
    if (response.headers.has("access-control-allow-origin")) lines.push(`${name} allows any origin`);
    if (type === "application/json") {
      lines.push(...keysOf(JSON.parse(text)).map((key) => `${name} has ${key}`));
    }
  }

  return { probe, lines };
}

export function keysOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  // A record's own fields are its author's.
  if (!isObject(value) || path.endsWith(".records[].value")) return [];
  return Object.entries(value).flatMap((
    [key, inner],
  ) => [`${path}.${key}`, ...keysOf(inner, `${path}.${key}`)]);
}

/** The description also has the parameters, and keys that no answer happened to hold. */
function described({ paths }) {
  const keysIn = (part) => schemaKeys(part?.content["application/json"]?.schema);
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) =>
      [
        ...parameters.map(({ name }) => `takes ${name}`),
        ...keysIn(requestBody).map((key) => `takes ${key}`),
        ...keysIn(responses[200]).map((key) => `has ${key}`),
      ].map((fact) => `openapi ${method.toUpperCase()} ${path} ${fact}`)
    )
  );
}

function schemaKeys(schema, path = "") {
  if (!schema) return [];
  const { properties = {}, items, anyOf = [], oneOf = [], allOf = [] } = schema;
  return [
    ...Object.entries(properties).flatMap((
      [key, inner],
    ) => [`${path}.${key}`, ...schemaKeys(inner, `${path}.${key}`)]),
    ...schemaKeys(items, `${path}[]`),
    ...[...anyOf, ...oneOf, ...allOf].flatMap((choice) => schemaKeys(choice, path)),
  ];
}
