import { z } from "zod";
import { isoTime } from "@/lib/base/clock.ts";
import { HttpError } from "@/lib/base/errors.ts";
import { bearerToken, isAdminToken, requireAdmin } from "@/lib/web/access/admin.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { type Caller, verifyServiceJwt } from "@/lib/web/access/service_jwt.ts";
import { TOKEN_ACTOR } from "@/lib/web/access/sessions.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { ModerationSubject, uriOf } from "@/lib/web/api/moderation.ts";
import type { Context, Handlers } from "@/lib/web/routing/mod.ts";

const Input = z.object({
  event: z.object({
    $type: z.literal("tools.ozone.moderation.defs#modEventLabel"),
    createLabelVals: z.array(z.string()).default([]),
    negateLabelVals: z.array(z.string()).default([]),
    comment: z.string().optional(),
    durationInHours: z.number().positive().optional(),
  }),
  subject: ModerationSubject,
  subjectBlobCids: z.array(z.string()).default([]),
  createdBy: z.string(),
});

/** Creating a tier pins it, and negating the pinned tier lifts the pin. */
export const handler: Handlers = {
  async POST(ctx) {
    const caller = await authorize(ctx);
    const input = await readJson(ctx.req, Input);
    const { createLabelVals, negateLabelVals: ifTier, comment, durationInHours } = input.event;
    const [tier, ...others] = new Set(createLabelVals);
    if (others.length > 0) throw new HttpError(400, "A subject has one tier, so create one value");
    if (!tier && ifTier.length === 0) throw new HttpError(400, "The event creates and negates nothing");
    const subject = uriOf(input.subject);
    const expires = durationInHours ? `${durationInHours}h` : undefined;
    const { receiptId } = await ctx.state.service.commands.run(
      tier
        ? { type: "pin", ...caller, subject, tier, reason: comment || "Set by a moderator", expires }
        : { type: "lift", ...caller, subject, ifTier },
    );
    return Response.json({ ...input, id: receiptId ?? 0, createdAt: isoTime(Date.now()) });
  },
};

/** Takes the admin token, or a service token of the labeler's own account or a moderator's. */
async function authorize(ctx: Context): Promise<{ by: string; token?: Caller["token"] }> {
  const bearer = bearerToken(ctx) ?? "";
  if (bearer.split(".").length !== 3 || isAdminToken(ctx, bearer)) {
    await requireAdmin(ctx);
    return { by: TOKEN_ACTOR };
  }
  await limitRate(ctx, "reports");
  const { did, token } = await verifyServiceJwt(ctx, "tools.ozone.moderation.emitEvent");
  const { DID, ADMIN_DIDS } = ctx.state.service.config;
  if (did !== DID && !ADMIN_DIDS.includes(did)) {
    throw new HttpError(
      401,
      "Only the labeler's own account and its moderators may emit events",
      "AuthRequired",
    );
  }
  return { by: did, token };
}
