import { useEffect, useState } from "preact/hooks";

const INTERVAL = 2000;

export async function getJson<T>(path: string, signal?: AbortSignal): Promise<T> {
  const response = await fetch(path, { signal });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return await response.json();
}

/** Calls `refresh` every two seconds while the page is in view. Returns whether the last call failed. */
export function usePolling(
  refresh: (signal: AbortSignal) => Promise<void>,
  dependencies: unknown[],
): boolean {
  const [isFailing, setFailing] = useState(false);
  useEffect(() => {
    const stopped = new AbortController();
    const poll = async (): Promise<void> => {
      const failed = document.hidden
        ? undefined
        : await refresh(stopped.signal).then(() => false, () => true);
      if (stopped.signal.aborted) return;
      if (failed !== undefined) setFailing(failed);
      timer = setTimeout(poll, INTERVAL);
    };
    let timer = setTimeout(poll, INTERVAL);
    return () => {
      stopped.abort();
      clearTimeout(timer);
    };
  }, dependencies);
  return isFailing;
}
