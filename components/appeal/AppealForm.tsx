import type { VNode } from "preact";
import { SessionForm } from "@/components/forms/SessionForm.tsx";
import { MAX_TEXT_LENGTH } from "@/lib/engine/commands/inputs.ts";

interface Props {
  csrfToken: string;
  subject: string;
  back: string;
  text?: string;
}

export function AppealForm({ csrfToken, subject, back, text = "" }: Props): VNode {
  return (
    <SessionForm csrfToken={csrfToken} to="/appeals" values={{ subject, back }} class="fields">
      <label>
        Why is the label wrong?
        <textarea name="text" rows={4} required maxLength={MAX_TEXT_LENGTH} dir="auto" value={text} />
      </label>
      <div class="buttons">
        <button type="submit" class="primary">Send appeal</button>
        <span class="quiet">Only you and the moderators can read it.</span>
      </div>
    </SessionForm>
  );
}
