/** The OpenAPI description of the REST routes. A test holds it against real answers. */
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json.ts";
import { VERSION } from "@/lib/base/version.ts";
import { ADMIN_ROUTES } from "./admin_routes.ts";
import { CLAIM_ROUTES } from "./claim_routes.ts";
import type { Operation } from "./operation.ts";
import { HEALTH_ROUTES } from "./health_routes.ts";
import { LEDGER_ROUTES } from "./ledger_routes.ts";
import { SUBJECT_ROUTES } from "./subject_routes.ts";

const OPERATIONS: Record<string, Operation> = {
  ...SUBJECT_ROUTES,
  ...LEDGER_ROUTES,
  ...CLAIM_ROUTES,
  ...HEALTH_ROUTES,
  ...ADMIN_ROUTES,
};

/** Converting the schemas is slow, and they never change. */
const PATHS = describePaths();

export function openApiDocument(site: string): JsonObject {
  return {
    openapi: "3.1.0",
    info: { title: "Assay", version: VERSION },
    servers: [{ url: site }],
    components: { securitySchemes: { adminToken: { type: "http", scheme: "bearer" } } },
    paths: PATHS,
  };
}

function describePaths(): Record<string, JsonObject> {
  const json = (schema: z.ZodType): JsonObject => ({
    content: { "application/json": { schema: { ...z.toJSONSchema(schema), $schema: undefined } } },
  });
  const paths: Record<string, JsonObject> = {};
  for (const [route, { summary, query = {}, body, answer, isAdmin }] of Object.entries(OPERATIONS)) {
    const [method = "", path = ""] = route.split(" ");
    const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: "path", required: true }));
    const inQuery = Object.entries(query).map(([name, description]) => ({ name, in: "query", description }));
    (paths[path] ??= {})[method] = {
      summary,
      parameters: [...inPath, ...inQuery].map((parameter) => ({ ...parameter, schema: { type: "string" } })),
      requestBody: body && json(body),
      security: isAdmin ? [{ adminToken: [] }] : [],
      responses: {
        200: { description: "Success", ...json(answer) },
        default: { description: "Refused", ...json(z.looseObject({ error: z.string() })) },
      },
    };
  }
  return paths;
}
