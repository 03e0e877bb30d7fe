/**
 * V8 sizes its heaps for a large machine, and takes flags only from the command line. These keep each heap close to
 * what is in use. The tasks repeat them.
 */
export const MEMORY_FLAGS =
  "--v8-flags=--max-semi-space-size=2,--initial-old-space-size=8,--heap-growing-percent=10";

/** For the worker threads, even where the flags were left out. A lower ceiling slows growth, and `heap.ts` does the rest. */
export const THREAD_LIMITS = { maxYoungGenerationSizeMb: 6, maxOldGenerationSizeMb: 1024 };
