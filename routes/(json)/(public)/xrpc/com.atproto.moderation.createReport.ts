import { z } from "zod";
import { HttpError } from "@/lib/base/errors.ts";
import { declarationFor } from "@/lib/operations/setup/declaration.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { verifyServiceJwt } from "@/lib/web/access/service_jwt.ts";
import { readJson } from "@/lib/web/api/body.ts";
import { ModerationSubject, uriOf } from "@/lib/web/api/moderation.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

const MAX_GRAPHEMES = 2000;

const Input = z.object({
  reasonType: z.string(),
  subject: ModerationSubject,
  reason: z.string().refine(
    (text) => text.length <= 20_000 && [...new Intl.Segmenter().segment(text)].length <= MAX_GRAPHEMES,
    `Longer than ${MAX_GRAPHEMES} characters`,
  ).optional(),
});

export const handler: Handlers = {
  async POST(ctx) {
    const { config, commands } = ctx.state.service;
    const { reasonTypes, subjectTypes, subjectCollections } = declarationFor(config);
    if (reasonTypes.length === 0) throw new HttpError(400, "This labeler does not take reports");
    await limitRate(ctx, "reports");
    const { did: reportedBy, token } = await verifyServiceJwt(ctx, "com.atproto.moderation.createReport");
    const input = await readJson(ctx.req, Input);
    const { reasonType, reason = "" } = input;
    const subject = uriOf(input.subject);
    const { collection } = splitUri(subject);
    if (!reasonTypes.includes(reasonType)) {
      throw new HttpError(400, `reasonType must be one of ${reasonTypes.join(", ")}`);
    }
    if (!(collection ? subjectCollections.includes(collection) : subjectTypes.includes("account"))) {
      throw new HttpError(400, "This labeler does not judge that kind of subject");
    }
    const stored = await commands.run({ type: "report", token, reportedBy, subject, reasonType, reason });
    return Response.json({ ...input, ...stored, reportedBy });
  },
};
