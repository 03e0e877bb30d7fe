import type { VNode } from "preact";
import { SignedInAs } from "@/components/forms/SignedInAs.tsx";
import { splitUri } from "@/lib/protocol/events/events.ts";
import { listReports } from "@/lib/store/decisions/reports.ts";
import { nameOf } from "@/lib/web/access/accounts.ts";
import { accountCookie } from "@/lib/web/access/sessions.ts";
import { subjectHref } from "@/lib/web/pages/format.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";
import { AppealForm } from "./AppealForm.tsx";
import { AppealStatus } from "./AppealStatus.tsx";
import { NoPassword, SignInForm } from "./SignInForm.tsx";

interface Props {
  /** A page's own props will do. */
  request: RequestFields;
  /** The judged DID or record URI. */
  subject: string;
}

/** The whole card. It reads the visitor's session itself, and shows an appeal to its sender alone. */
export function AppealCard({ request, subject }: Props): VNode {
  const { db, config } = request.state.service;
  const { did } = splitUri(subject);
  const visitor = accountCookie.read(request);
  const isOwner = visitor?.did === did;
  const back = `${subjectHref(subject)}#appeal`;
  const [latest] = isOwner
    ? listReports(db, { state: "all", kind: "appeal", about: subject }, { limit: 1 })
    : [];
  const form = isOwner && config.APPEALS_ENABLED && latest?.resolvedAt !== null &&
    <AppealForm csrfToken={visitor.csrfToken} subject={subject} back={back} />;
  return (
    <section class="card appeal-card" id="appeal">
      <h2>Appeal</h2>
      {latest && <AppealStatus appeal={latest} />}
      {form && latest
        ? (
          <details>
            <summary>Appeal again</summary>
            {form}
          </details>
        )
        : form}
      {!config.APPEALS_ENABLED && <p>This labeler does not take appeals here. Contact its operator.</p>}
      {config.APPEALS_ENABLED && !isOwner && (
        <>
          <p>
            {visitor
              ? "Only the account that this label is on can appeal it, and you are signed in with another."
              : "Is this yours, and is the label wrong? Sign in to tell a moderator why, or to read the answer."}
          </p>
          <SignInForm
            back={back}
            account={did}
            label={visitor ? "Sign in with that account" : "Sign in with your account"}
          />
          {!visitor && <NoPassword />}
        </>
      )}
      {latest && (
        <p class="quiet">
          <a href="/appeals">All your appeals</a>
        </p>
      )}
      {visitor && (
        <SignedInAs name={nameOf(visitor)} csrfToken={visitor.csrfToken} to="/sign-out" back={back} />
      )}
    </section>
  );
}
