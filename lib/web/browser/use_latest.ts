import { useRef } from "preact/hooks";

/** Runs a task after a delay, and cancels the one before it, whether that is still waiting or under way. */
export function useLatest(): (delay: number, task: (signal: AbortSignal) => void) => void {
  const last = useRef<AbortController | undefined>(undefined);
  return (delay, task) => {
    last.current?.abort();
    const { signal } = last.current = new AbortController();
    setTimeout(() => signal.aborted || task(signal), delay);
  };
}

/** Handlers for a form that acts as it is typed in, and at once when it is submitted. */
export function liveForm(
  act: (form: HTMLFormElement, delay: number) => void,
  typingPause: number,
): Record<"onInput" | "onSubmit", (event: Event) => void> {
  return {
    onInput: (event) => act(event.currentTarget as HTMLFormElement, typingPause),
    onSubmit(event): void {
      event.preventDefault();
      act(event.currentTarget as HTMLFormElement, 0);
    },
  };
}
