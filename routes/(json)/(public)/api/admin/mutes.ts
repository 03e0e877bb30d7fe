import { listMutes } from "@/lib/store/decisions/mutes.ts";
import { identifyAll } from "@/lib/web/access/accounts.ts";
import { MuteInput } from "@/lib/web/api/admin_inputs.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { answerCommand, pagingIn } from "@/lib/web/desk/admin_api.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  GET: ({ url, state }) => Response.json({ mutes: listMutes(state.service.db, pagingIn(url)) }),
  async POST(ctx) {
    const given = await readJson(ctx.req, MuteInput);
    const [account = ""] = await identifyAll(ctx.state.service, [given.account]);
    return await answerCommand(ctx, { type: "mute", account });
  },
  DELETE: (ctx) => answerCommand(ctx, { type: "unmute", account: ctx.url.searchParams.get("account") ?? "" }),
};
