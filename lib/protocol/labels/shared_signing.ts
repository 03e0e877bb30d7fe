/**
 * Lets a second thread sign while the writer goes on judging. The writer never waits for it: what has not come back
 * by the commit it signs itself, and signatures are deterministic, so the bytes are the same either way.
 */
import { type MessagePort as NodePort, receiveMessageOnPort } from "node:worker_threads";
import { signedBytes, type UnsignedLabel } from "./label.ts";
import { loadLibsecp256k1, SIGNATURE_BYTES, signingWith } from "./libsecp256k1.ts";
import { signedReceiptBytes } from "./public_ledger.ts";

export type Signable = UnsignedLabel | { id: number; hash: string };

/** Gives the signatures if they are ready, and otherwise withdraws the request. */
export type Claim = () => Uint8Array[] | undefined;

export interface SigningLine {
  port: MessagePort;
  /** The id of each request that is still wanted, at its place in a ring. Both threads see the same memory. */
  wanted: Int32Array;
}

interface Request {
  id: number;
  items: Signable[];
}

interface Answer {
  id: number;
  signatures: ArrayBuffer | undefined;
}

const MOST_OPEN = 128;

export function bytesToSign(item: Signable): Uint8Array {
  return "hash" in item ? signedReceiptBytes(item.id, item.hash) : signedBytes(item);
}

/** The writer's end, and the signing thread's. */
export function openSigningLine(): [SigningLine, SigningLine] {
  const { port1, port2 } = new MessageChannel();
  const wanted = new Int32Array(new SharedArrayBuffer(MOST_OPEN * Int32Array.BYTES_PER_ELEMENT));
  return [{ port: port1, wanted }, { port: port2, wanted }];
}

export class SigningClient {
  readonly #answers: Answer[] = [];
  #lastId = 0;
  #unanswered = 0;

  constructor(readonly line: SigningLine) {}

  ask(items: Signable[]): Claim {
    this.#takeAnswers();
    if (this.#unanswered >= MOST_OPEN) return () => undefined;
    const { port, wanted } = this.line;
    const id = this.#lastId = this.#lastId % 2 ** 30 + 1;
    Atomics.store(wanted, id % MOST_OPEN, id);
    port.postMessage({ id, items } satisfies Request);
    this.#unanswered++;
    return () => {
      Atomics.compareExchange(wanted, id % MOST_OPEN, id, 0);
      this.#takeAnswers();
      const answer = this.#answers[id % MOST_OPEN];
      const signatures = answer?.id === id ? answer.signatures : undefined;
      return signatures && items.map((_, at) => signatureAt(signatures, at));
    };
  }

  close(): void {
    this.line.port.close();
  }

  #takeAnswers(): void {
    for (let waiting; (waiting = receiveMessageOnPort(this.line.port as unknown as NodePort));) {
      const answer: Answer = waiting.message;
      this.#answers[answer.id % MOST_OPEN] = answer;
      this.#unanswered--;
    }
  }
}

/** Without libsecp256k1 it signs nothing, and the writer does it all. */
export function answerSigningRequests(
  { port, wanted }: SigningLine,
  keyHex: string,
  loadNative = loadLibsecp256k1,
): void {
  let loading: Promise<ReturnType<typeof signingWith> | void> | undefined;
  port.onmessage = async ({ data: { id, items } }: MessageEvent<Request>) => {
    const sign = await (loading ??= loadNative().then((native) => signingWith(native, keyHex), () => {}));
    let signatures: ArrayBuffer | undefined;
    if (sign && Atomics.load(wanted, id % MOST_OPEN) === id) {
      signatures = new ArrayBuffer(items.length * SIGNATURE_BYTES);
      for (const [at, item] of items.entries()) sign(bytesToSign(item), signatureAt(signatures, at));
    }
    port.postMessage({ id, signatures } satisfies Answer);
  };
}

function signatureAt(signatures: ArrayBuffer, at: number): Uint8Array {
  return new Uint8Array(signatures, at * SIGNATURE_BYTES, SIGNATURE_BYTES);
}
