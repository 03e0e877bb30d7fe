import type { VNode } from "preact";
import { AppealForm } from "@/components/appeal/AppealForm.tsx";
import { AppealStatus } from "@/components/appeal/AppealStatus.tsx";
import { Pager } from "@/components/forms/Pager.tsx";
import { Refusal } from "@/components/forms/Refusal.tsx";
import { SignedInAs } from "@/components/forms/SignedInAs.tsx";
import { HttpError } from "@/lib/base/errors.ts";
import { readParagraphs } from "@/lib/engine/commands/inputs.ts";
import { splitUri } from "@/lib/protocol/events/events.ts";
import type { Service } from "@/lib/service/main/service.ts";
import { APPEAL, listReports, reportBacklog } from "@/lib/store/decisions/reports.ts";
import { nameOf } from "@/lib/web/access/accounts.ts";
import { limitRate } from "@/lib/web/access/rate_limits.ts";
import { accountCookie, type Identified, requireOwnForm } from "@/lib/web/access/sessions.ts";
import { readForm } from "@/lib/web/api/body.ts";
import { publishedOn } from "@/lib/web/api/visibility.ts";
import { pageOf } from "@/lib/web/desk/paging.ts";
import { subjectHref } from "@/lib/web/pages/format.ts";
import { type Handlers, page, type PageProps, refusalPage } from "@/lib/web/routing/mod.ts";
import { ownPath, seeOther } from "@/lib/web/routing/redirects.ts";

interface Data {
  visitor: Identified & { csrfToken: string };
  /** An appeal that was not taken, so that its text is not lost. */
  refused?: { error: string; subject: string; text: string; back: string };
}

export const handler: Handlers<Data> = {
  GET(ctx) {
    const visitor = accountCookie.read(ctx);
    ctx.state.title = "Your appeals";
    return visitor ? page({ visitor }) : ctx.redirect("/sign-in");
  },
  async POST(ctx) {
    const form = await readForm(ctx.req);
    const visitor = requireOwnForm(accountCookie.read(ctx), form);
    const [subject, text] = [form.get("subject") ?? "", form.get("text") ?? ""];
    const back = ownPath(form.get("back"), "/appeals");
    ctx.state.title = "Your appeals";
    try {
      await limitRate(ctx, "reports");
      await sendAppeal(ctx.state.service, visitor.did, subject, text);
      return seeOther(back);
    } catch (error) {
      return refusalPage(error, (error) => ({ visitor, refused: { error, subject, text, back } }));
    }
  },
};

async function sendAppeal(
  { db, config, commands }: Service,
  did: string,
  subject: string,
  text: string,
): Promise<void> {
  if (!config.APPEALS_ENABLED) throw new HttpError(400, "This labeler does not take appeals here");
  if (splitUri(subject).did !== did) {
    throw new HttpError(403, "Only the account that a label is on can appeal it");
  }
  if (!publishedOn(db, subject)) throw new HttpError(404, "There is no published label to appeal");
  const reason = readParagraphs(text, "appeal");
  if (!reason) throw new HttpError(400, "Write a few words on why the label is wrong");
  await commands.run({ type: "report", reportedBy: did, subject, reasonType: APPEAL, reason });
}

export default function Appeals(
  { data: { visitor, refused }, url, state: { service: { db } } }: PageProps<Data>,
): VNode {
  const filter = { state: "all", kind: "appeal", reportedBy: visitor.did } as const;
  const paging = pageOf(url, reportBacklog(db, filter).total);
  const own = publishedOn(db, visitor.did);
  return (
    <div class="own-appeals">
      <div class="desk-head">
        <h1>Your appeals</h1>
        <SignedInAs name={nameOf(visitor)} csrfToken={visitor.csrfToken} to="/sign-out" />
      </div>
      {refused && (
        <section class="card item">
          <Refusal message={refused.error} />
          <AppealForm csrfToken={visitor.csrfToken} {...refused} />
        </section>
      )}
      {listReports(db, filter, paging).map((appeal) => {
        const name = publishedOn(db, appeal.about)?.name;
        return (
          <section key={appeal.id} class="card item">
            <h2>
              {name
                ? (
                  <a href={subjectHref(appeal.about)}>
                    <bdi>{name}</bdi>
                  </a>
                )
                : <code>{appeal.about}</code>}
            </h2>
            <AppealStatus appeal={appeal} />
          </section>
        );
      })}
      {paging.total === 0 && !refused && (
        <p class="card empty">
          You have sent no appeal. {own
            ? (
              <>
                To send one, open{" "}
                <a href={`${subjectHref(visitor.did)}#appeal`}>
                  <bdi>{own.name}</bdi>
                </a>.
              </>
            )
            : "To send one, open the page of the labelled record."}
        </p>
      )}
      <Pager url={url} paging={paging} />
    </div>
  );
}
