import type { ComponentChildren, VNode } from "preact";

interface Props {
  csrfToken: string;
  to: string;
  /** Sent along unseen. */
  values?: Record<string, string | number>;
  id?: string;
  class?: string;
  children: ComponentChildren;
}

export function SessionForm({ csrfToken, to, values, children, ...rest }: Props): VNode {
  return (
    <form method="post" action={to} {...rest}>
      {Object.entries({ csrf: csrfToken, ...values }).map(([name, value]) => (
        <input key={name} type="hidden" name={name} value={value} />
      ))}
      {children}
    </form>
  );
}
