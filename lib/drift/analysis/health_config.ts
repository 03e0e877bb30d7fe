import { MINUTE, SECOND } from "@/lib/base/clock.ts";

export interface HealthConfig {
  windowMs: number;
  /** The baseline is an EWMA over about this many windows. */
  ewmaSpan: number;
  warmupWindows: number;
  /** Windows in a row for which a trigger must hold. */
  badWindows: number;
  /** Windows in a row that recovery takes. */
  goodWindows: number;
  /** Windows for which the gate stays shut on recovery, counting the one that recovers. */
  recalibrationWindows: number;
  /** After this many thin windows in a row, the lower rate is learnt as the new normal. */
  maxFrozenWindows: number;
  coverageLow: number;
  coverageRecover: number;
  lagHighMs: number;
  lagRecoverMs: number;
  dropFractionHigh: number;
  backlogGrowth: number;
}

export const DEFAULT_HEALTH_CONFIG: HealthConfig = {
  windowMs: MINUTE,
  ewmaSpan: 30,
  warmupWindows: 5,
  badWindows: 3,
  goodWindows: 5,
  recalibrationWindows: 3,
  maxFrozenWindows: 120,
  coverageLow: 0.6,
  coverageRecover: 0.8,
  lagHighMs: 120 * SECOND,
  lagRecoverMs: 30 * SECOND,
  dropFractionHigh: 0.02,
  backlogGrowth: 100,
};
