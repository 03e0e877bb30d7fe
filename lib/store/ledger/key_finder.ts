/**
 * Names one of the rows that were added and not taken away, or the reverse, in fixed space. A row's key is added to
 * one cell of each of several ladders, where each rung is half as likely as the last. However many rows are left,
 * some rung then nearly always holds just one. It only helps to word a finding, and need not withstand a forger.
 */

const LADDERS = 10;
/** A rung is chosen by five hexadecimal digits. */
const RUNGS = 20;
/** A cell's first word tells a single key from a mixture. The rest hold the key, or its start. */
const WORDS = 32;

const cell = new Int32Array(WORDS);
const keyBytes = new Uint8Array(cell.buffer, 4);
const encoder = new TextEncoder();

export class KeyFinder {
  readonly bytes: Uint8Array = new Uint8Array(4 * LADDERS * RUNGS * WORDS);
  readonly #cells = new Int32Array(this.bytes.buffer);

  constructor(stored?: Uint8Array) {
    if (stored) this.bytes.set(stored);
  }

  /** `digest` is a hash of the whole row, in at least 50 hexadecimal digits. */
  count(key: string, digest: string, sign: 1 | -1): void {
    cell.fill(0);
    const words = 1 + Math.ceil(encoder.encodeInto(key, keyBytes).written / 4);
    cell[0] = checkOfCell();
    for (let ladder = 0; ladder < LADDERS; ladder++) {
      const rung = Math.clz32(parseInt(digest.slice(5 * ladder, 5 * ladder + 5), 16) | 1) - (32 - RUNGS);
      const start = (ladder * RUNGS + rung) * WORDS;
      for (let at = 0; at < words; at++) (this.#cells[start + at] as number) += sign * (cell[at] as number);
    }
  }

  someKey(): string | undefined {
    for (let start = 0; start < this.#cells.length; start += WORDS) {
      for (const sign of [1, -1]) {
        cell.set(this.#cells.subarray(start, start + WORDS).map((word) => sign * word));
        if (cell[0] === checkOfCell()) return new TextDecoder().decode(keyBytes).replaceAll("\0", "");
      }
    }
  }
}

/** It must not be linear, or it would fit a sum of keys too. */
function checkOfCell(): number {
  let check = 1;
  for (let at = 1; at < WORDS; at++) {
    check = Math.imul(check ^ (cell[at] as number), 0x9e3779b1);
    check ^= check >>> 15;
  }
  return check;
}
