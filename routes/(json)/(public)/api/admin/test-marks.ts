import { countTestMarks, listTestMarks } from "@/lib/store/decisions/test_marks.ts";
import { identifyAll } from "@/lib/web/access/accounts.ts";
import { MarkInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { answerCommand, pagingIn } from "@/lib/web/desk/admin_api.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state: { service: { db } } }) =>
    Response.json({ marks: listTestMarks(db, pagingIn(url)), total: countTestMarks(db) }),
  async POST(ctx) {
    const { accounts, reason } = await readJson(ctx.req, MarkInput);
    return await answerCommand(ctx, {
      type: "mark",
      accounts: await identifyAll(ctx.state.service, accounts),
      reason,
    });
  },
  DELETE: (ctx) => answerCommand(ctx, { type: "unmark", accounts: ctx.url.searchParams.getAll("account") }),
};
