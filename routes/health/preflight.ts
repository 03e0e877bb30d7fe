import { preflight } from "@/lib/service/checks.ts";
import type { Handlers } from "@/lib/web/mod.ts";

export const handler: Handlers = {
  GET({ state }) {
    const result = preflight(state.service);
    return Response.json(result, { status: result.verdict === "FAIL" ? 503 : 200 });
  },
};
