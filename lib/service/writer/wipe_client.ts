import type { FromIngest, ToIngest } from "@/lib/service/threads/messages.ts";

/** The writer's way to have the main thread wipe some pages. It asks for one slice at a time. */
export class WipeClient {
  #open: PromiseWithResolvers<number | null> | undefined;

  constructor(readonly post: (message: FromIngest) => void) {}

  wipe(firstPage: number, rewritten: number[]): Promise<number | null> {
    this.post({ type: "wipe", firstPage, rewritten });
    return (this.#open = Promise.withResolvers()).promise;
  }

  receive(message: Extract<ToIngest, { type: "wiped" | "not-wiped" }>): void {
    if (message.type === "wiped") this.#open?.resolve(message.nextPage);
    else this.#open?.reject(new Error(message.reason));
  }
}
