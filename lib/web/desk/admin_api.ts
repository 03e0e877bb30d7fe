import type { Command } from "@/lib/engine/commands/commands.ts";
import type { Paging } from "@/lib/store/decisions/paging.ts";
import { TOKEN_ACTOR } from "@/lib/web/access/sessions.ts";
import { clampedInteger, listLimit } from "@/lib/web/api/params.ts";
import type { Context } from "@/lib/web/routing/mod.ts";

/** Only the token can write through the admin API. */
export async function answerCommand({ state }: Context, command: Command): Promise<Response> {
  return Response.json(await state.service.commands.run({ ...command, by: TOKEN_ACTOR }));
}

export function pagingIn(url: URL): Paging {
  const range = { fallback: 0, min: 0, max: Number.MAX_SAFE_INTEGER };
  return { limit: listLimit(url), offset: clampedInteger(url.searchParams.get("offset"), range) };
}
