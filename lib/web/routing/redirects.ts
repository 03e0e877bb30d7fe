export function seeOther(location: string, ...cookies: string[]): Response {
  const headers = new Headers({ location });
  for (const cookie of cookies) headers.append("set-cookie", cookie);
  return new Response(null, { status: 303, headers });
}

const LONGEST_PATH = 1500;

/** A form's `back`, as a path that cannot leave this site. */
export function ownPath(given: string | null | undefined, fallback: string): string {
  const url = given?.startsWith("/") ? URL.parse(given, "http://own.invalid") : null;
  const path = url?.host === "own.invalid" && url.pathname.replace(/^\/+/, "/") + url.search + url.hash;
  return path && path.length <= LONGEST_PATH ? path : fallback;
}
