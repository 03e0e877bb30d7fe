import type { VNode } from "preact";
import type { Settings } from "@/lib/config/settings.ts";
import { contactHref } from "@/lib/web/pages/site.ts";

/** Who runs the labeler and how to reach them, as far as the settings say. */
export function Operator({ settings }: { settings: Settings }): VNode | null {
  const { OPERATOR_NAME: name, OPERATOR_CONTACT: contact } = settings;
  if (!name && !contact) return null;
  const href = contact && contactHref(contact);
  return (
    <span>
      {name && `Run by ${name.replace(/\.$/, "")}. `}
      {contact && (
        <>
          Contact: {href ? <a href={href} rel="noreferrer">{contact.replace(/^mailto:/i, "")}</a> : contact}
        </>
      )}
    </span>
  );
}
