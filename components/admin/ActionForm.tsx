import type { ComponentChildren, VNode } from "preact";
import { SessionForm } from "@/components/forms/SessionForm.tsx";
import type { Service } from "@/lib/service/main/service.ts";
import type { ModeratorSession } from "@/lib/web/access/sessions.ts";
import { linkFrom } from "@/lib/web/desk/paging.ts";
import type { RequestFields } from "@/lib/web/routing/types.ts";

/** What every part of the desk is given. */
export interface Desk {
  service: Service;
  session: ModeratorSession;
  /** The page that an action returns to. */
  back: string;
  /** A form that was refused, so that it can be shown again as it was typed. */
  typed?: URLSearchParams;
}

export function deskOf({ url, state }: RequestFields, session: ModeratorSession): Desk {
  return { service: state.service, session, back: linkFrom(url) };
}

interface Props {
  desk: Desk;
  values?: Record<string, string | number>;
  id?: string;
  class?: string;
  children: ComponentChildren;
}

export function ActionForm({ desk: { session, back }, values, ...rest }: Props): VNode {
  return <SessionForm csrfToken={session.csrfToken} to="/admin" values={{ back, ...values }} {...rest} />;
}

export function ActionButton({ children, ...rest }: Props): VNode {
  return (
    <ActionForm class="buttons" {...rest}>
      <button type="submit">{children}</button>
    </ActionForm>
  );
}
