import type { VNode } from "preact";
import { SessionForm } from "./SessionForm.tsx";

interface Props {
  name: string;
  csrfToken: string;
  /** Where signing out is posted, and where it leads. */
  to: string;
  back?: string;
}

export function SignedInAs({ name, csrfToken, to, back = "/" }: Props): VNode {
  return (
    <SessionForm csrfToken={csrfToken} to={to} values={{ back }} class="signed-in quiet">
      <span>Signed in as {name}</span> <button type="submit" class="link">Sign out</button>
    </SessionForm>
  );
}
