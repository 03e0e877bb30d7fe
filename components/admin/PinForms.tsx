/** The forms that set a label by hand. */
import type { VNode } from "preact";
import { MAX_TEXT_LENGTH } from "@/lib/engine/commands/inputs.ts";
import { pinnableTiers } from "@/lib/engine/commands/pins.ts";
import type { Labeler } from "@/lib/labelers/contract/labeler.ts";
import type { Named } from "@/lib/web/desk/dossier.ts";
import { ActionForm, type Desk } from "./ActionForm.tsx";

export function tierOptions(labelers: Labeler[]): [value: string, name: string][] {
  const names = new Map(labelers.flatMap(({ tiers }) => tiers).map(({ value, name }) => [value, name]));
  // `pending` exists only for older clients.
  return [...new Set(labelers.flatMap(pinnableTiers))].filter((value) => value !== "pending")
    .map((value) => [value, names.get(value) ?? "No label"]);
}

export function TierField(
  { desk, of, label, chosen }: { desk: Desk; of?: Named; label: string; chosen?: string },
): VNode {
  return (
    <label>
      {label}
      <select name="tier">
        {tierOptions(of?.labeler ? [of.labeler] : desk.service.labelers).map(([value, name]) => (
          <option key={value} value={value} selected={value === (desk.typed?.get("tier") ?? chosen)}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function ReasonField(
  { desk, ...rest }: { desk: Desk; required?: boolean; placeholder?: string },
): VNode {
  return (
    <label class="wide">
      Reason (public)
      <input name="reason" maxLength={MAX_TEXT_LENGTH} value={desk.typed?.get("reason") ?? ""} {...rest} />
    </label>
  );
}

export function ExpiryField({ desk }: { desk: Desk }): VNode {
  return (
    <label>
      Ends (optional)
      <input name="expires" placeholder="30 days, or a date" value={desk.typed?.get("expires") ?? ""} />
    </label>
  );
}

/** Without a subject, it asks for one. */
export function PinForm({ desk, of }: { desk: Desk; of?: Named }): VNode {
  return (
    <ActionForm
      desk={desk}
      values={{ action: "pin", ...of && { subject: of.subject } }}
      class="fields in-line"
    >
      {!of && (
        <label class="wide">
          Handle, DID or record URI
          <input name="subject" required autocapitalize="none" value={desk.typed?.get("subject") ?? ""} />
        </label>
      )}
      <TierField desk={desk} of={of} label="Tier" chosen={of?.published?.verdict.tier ?? "standard"} />
      <ReasonField desk={desk} required />
      <ExpiryField desk={desk} />
      <button type="submit" class="primary">Pin tier</button>
    </ActionForm>
  );
}

/** Without an account, it asks for a list. */
export function MarkForm({ desk, did }: { desk: Desk; did?: string }): VNode {
  return (
    <ActionForm desk={desk} values={{ action: "mark", ...did && { accounts: did } }} class="fields in-line">
      {!did && (
        <label class="whole">
          Handles or DIDs, one a line
          <textarea
            name="accounts"
            rows={3}
            required
            autocapitalize="none"
            value={desk.typed?.get("accounts") ?? ""}
          />
        </label>
      )}
      <ReasonField desk={desk} placeholder="Optional" />
      <button type="submit" class="primary">Mark as a test</button>
    </ActionForm>
  );
}
