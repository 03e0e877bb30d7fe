/** Seeded noise for the tests that recover a planted truth. */
export function plantCounts(seed: number, bins: number, rateAt: (bin: number) => number): number[] {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  const uniform = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  return Array.from({ length: bins }, (_, bin) => {
    let count = 0;
    for (let left = rateAt(bin); (left += Math.log(uniform())) > 0;) count++;
    return count;
  });
}

/** In how many of 200 seeded trials something holds. */
export function trialsWhere(holds: (seed: number) => boolean): number {
  return Array.from({ length: 200 }, (_, at) => at + 1).filter(holds).length;
}
