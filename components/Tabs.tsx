import type { VNode } from "preact";

export function Tabs(
  { label, tabs }: { label: string; tabs: { name: string; href: string; isCurrent: boolean }[] },
): VNode | null {
  if (tabs.length < 2) return null;
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(({ name, href, isCurrent }) => (
        <a key={href} href={href} aria-current={isCurrent ? "true" : undefined}>{name}</a>
      ))}
    </nav>
  );
}
