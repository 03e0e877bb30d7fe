import { receiptsOfSubject } from "@/lib/store/ledger/read.ts";
import { isAdmin } from "@/lib/web/access/admin.ts";
import { labelShapes } from "@/lib/web/api/driftwatch_shapes.ts";
import { locateNamed, notFound, publicSubject } from "@/lib/web/api/visibility.ts";
import type { Handlers } from "@/lib/web/routing/mod.ts";

export const handler: Handlers = {
  async GET(ctx) {
    const { db } = ctx.state.service;
    const { labeler, subject, uri } = locateNamed(db, ctx.params.uri ?? "", "label on that subject");
    const isVisible = await isAdmin(ctx) || publicSubject(db, labeler, subject);
    const labels = isVisible ? labelShapes(uri, receiptsOfSubject(db, subject, 500)) : [];
    if (labels.length === 0) throw notFound("label on that subject");
    return Response.json({ subject_uri: uri, labels });
  },
};
