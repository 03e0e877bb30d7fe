/** Runs in the browser too, and must give the same text there, so nothing here depends on a locale or time zone. */

export function formatCount(count: number): string {
  return count.toLocaleString("en-US");
}

export function formatTime(time: string | number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

export function formatAge(time: string, now: number): string {
  const minutes = Math.floor((now - Date.parse(time)) / 60_000);
  if (minutes < 1) return "just now";
  return minutes < 60
    ? `${minutes} min ago`
    : minutes < 48 * 60
    ? `${Math.floor(minutes / 60)} h ago`
    : time.slice(0, 10);
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A DID or record URI as the end of a path. Its colons and slashes stay readable. */
export function subjectPath(subject: string): string {
  return encodeURIComponent(subject).replaceAll("%3A", ":").replaceAll("%2F", "/");
}

export function subjectHref(subject: string): string {
  return `/subjects/${subjectPath(subject)}`;
}

/** Ids can be walked, so a link to an unlisted subject's receipt has to name that subject. */
export function receiptQuery(subject: string, isUnlisted: boolean): string {
  return isUnlisted ? `?subject=${subjectPath(subject)}` : "";
}

export function counted(count: number, noun: { one: string; many: string }): string {
  return `${formatCount(count)} ${count === 1 ? noun.one : noun.many}`;
}

export function plural(count: number, one: string): string {
  return counted(count, { one, many: `${one}s` });
}
