import { preflight } from "@/lib/service/main/checks.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET({ state }) {
    const result = preflight(state.service);
    return Response.json(result, { status: result.verdict === "FAIL" ? 503 : 200 });
  },
};
