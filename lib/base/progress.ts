/** Long work says here how far it has got. Nothing is shown unless a command asks for it. */
export type ProgressListener = (step: string, done: number, total: number) => void;

let listener: ProgressListener | undefined;

export function listenToProgress(next: ProgressListener | undefined): void {
  listener = next;
}

export function noteProgress(step: string, done: number, total: number): void {
  listener?.(step, done, total);
}

/** The items, each counted as done when the next is asked for. */
export function* withProgress<T>(step: string, items: T[] | (Iterable<T> & { size: number })): Generator<T> {
  const total = Array.isArray(items) ? items.length : items.size;
  let done = 0;
  for (const item of items) {
    yield item;
    noteProgress(step, ++done, total);
  }
}
