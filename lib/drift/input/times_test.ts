import assert from "node:assert/strict";
import { readTime } from "./times.ts";

Deno.test("readTime reads one moment however it was saved", () => {
  for (
    const text of [
      "2026-03-21T14:30:00Z",
      "2026-03-21 14:30",
      "2026-03-21T16:30:00.000+02:00",
      "2026-03-21 14:30:00 UTC",
      "2026/3/21 2:30 PM",
      "21/03/2026 14:30",
      "3/21/26 14:30",
      "21.03.2026, 14:30:00",
      "Sat Mar 21 14:30:00 +0000 2026",
      "Sat, 21 Mar 2026 09:30:00 -0500",
      "March 21st, 2026 at 2:30 pm",
      1774103400,
      "1774103400000",
      1774103400000000,
      "46102,604166667",
    ]
  ) assert.deepEqual(readTime(text), { time: Date.UTC(2026, 2, 21, 14, 30) }, text);
});

Deno.test("readTime guesses nothing", () => {
  const problems = {
    "01/02/2026": /the day or the month first/,
    "1.7741E+12": /rounded/,
    "2026-02-30": /not a time/,
    "21 Mar 2026 14:30 EST": /not a time/,
    "": /missing/,
    "7": /not a time/,
  };
  for (const [text, problem] of Object.entries(problems)) assert.match(readTime(text).problem, problem, text);
  assert.deepEqual(["dmy", "mdy"].map((order) => readTime("01/02/2026", order).time), [
    Date.UTC(2026, 1, 1),
    Date.UTC(2026, 0, 2),
  ]);
});
