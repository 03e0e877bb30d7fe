/** V8 sizes its heaps for a large machine, and takes flags only from the command line. The tasks repeat these. */
export const MEMORY_FLAGS = "--v8-flags=--optimize-for-size,--max-semi-space-size=2";
