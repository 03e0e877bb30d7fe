import assert from "node:assert/strict";
import Ajv from "ajv/dist/2020.js";
import { startDemo } from "@/demo/demo.ts";
import { serveOnLoopback } from "@/demo/loopback.ts";
import { readReport } from "@/lib/drift/report/report.ts";
import { driftSettingsOf } from "@/lib/drift/settings/table.ts";
import { ROOT } from "@/tests/support/process.ts";
import { until } from "@/tests/support/wait.ts";

Deno.test("the demo's real answers fit the OpenAPI description, the alert rules and the docs page", async () => {
  await using webhook = serveOnLoopback(() => new Response("ok"));
  await using demo = await startDemo("0", { NOTIFY_WEBHOOK_URL: webhook.url });
  const get = async (path) => await (await fetch(demo.url + path)).json();
  const { did } = await until(async () => (await get("/api/recent?tier=standard")).activities[0]);
  // Polling the route itself would use up its rate limit on a slow machine.
  const { db, config } = demo.service;
  const cluster = await until(() =>
    readReport(db, driftSettingsOf(config), { top: 1 }, Date.now()).clusters[0]
  );
  assert.ok(!(await get("/health")).diagnoses.some(({ code }) => code === "key_mismatch"));
  const { receiptId } = await get(`/api/subjects/${did}`);
  const bodies = {
    "/api/score": { $type: "org.hypercerts.claim.activity", title: "Creek day" },
    "/api/admin/quarantine": { action: "reject", all: true },
    "/api/admin/overrides": { subject: did, tier: "high-quality", reason: "Checked" },
    "/api/admin/reports": { id: 1, resolution: "Done" },
    "/api/admin/test-marks": { accounts: [did] },
    "/api/admin/mutes": { account: did },
    "/api/admin/watches": { text: "The Eskerby dam has cracked" },
  };

  const ajv = new Ajv.default({ validateFormats: false });
  const { paths } = await get("/api/openapi.json");
  for (const [template, methods] of Object.entries(paths)) {
    for (const [method, { security, responses, requestBody }] of Object.entries(methods)) {
      const path = template.replace("{subject}", did).replace(
        "{id}",
        template.includes("clusters") ? cluster.id : receiptId,
      );
      const call = (headers) =>
        fetch(`${demo.url}${path}?subject=${did}&account=${did}${method === "delete" ? "&id=1" : ""}`, {
          method,
          headers,
          body: requestBody && JSON.stringify(bodies[template]),
        });
      const fits = (part, value) =>
        assert.ok(
          ajv.validate(part.content["application/json"].schema, value),
          `${method} ${template}: ${ajv.errorsText()}`,
        );
      if (requestBody) fits(requestBody, bodies[template]);
      if (security.length > 0) fits(responses.default, await (await call({})).json());
      fits(
        responses[200],
        await (await call(security.length > 0 ? { authorization: `Bearer ${demo.adminToken}` } : {})).json(),
      );
    }
  }

  const metrics = await (await fetch(`${demo.url}/metrics`)).text();
  const alerted = Deno.readTextFileSync(`${ROOT}deploy/alerts.yml`).match(/assay_\w+/g);
  for (
    const name of [
      ...alerted,
      "orglabeler_recompute_jobs",
      "orglabeler_url_checks",
      "orglabeler_tap_handler_duration_ms_count",
    ]
  ) {
    assert.match(metrics, new RegExp(`^${name}[{ ]`, "m"));
  }

  const docs = (await (await fetch(`${demo.url}/docs`)).text()).replaceAll("&amp;", "&").replaceAll(
    "&quot;",
    '"',
  );
  const examples = [...docs.matchAll(/curl '([^']+)'(?: -d '([^']+)')?/g)];
  assert.equal(examples.length, 5);
  for (const [, url, body] of examples) {
    assert.ok(!(await (await fetch(url, body && { method: "POST", body })).json()).error, url);
  }
});
