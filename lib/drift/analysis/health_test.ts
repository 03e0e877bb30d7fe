import assert from "node:assert/strict";
import { MINUTE } from "@/lib/base/clock.ts";
import { plantCounts } from "./_planted.ts";
import { healthReport, initialHealth, observeHealth } from "./health.ts";

/** Feeds whole minutes, storing and reloading the state at every step. */
class Stream {
  state = initialHealth();
  minute = 0;
  now = 0;
  outages = [];

  run(minutes, { perSecond = 20, lag = () => 0, lost = 0, backlog = () => 0 } = {}) {
    plantCounts(this.minute + 1, minutes, () => 60 * perSecond).forEach((events, at) => {
      const eventTime = this.minute++ * MINUTE;
      this.now = eventTime + lag(at);
      const { state, outage } = observeHealth(this.state, {
        eventTime,
        receivedAt: this.now,
        events,
        lost,
        backlog: backlog(at),
      });
      this.state = JSON.parse(JSON.stringify(state));
      if (outage) this.outages.push([outage.start / MINUTE, outage.end / MINUTE]);
    });
    return healthReport(this.state, this.now);
  }
}

function warmed() {
  const stream = new Stream();
  assert.equal(stream.run(3).status, "warming_up");
  assert.equal(stream.run(17).status, "ok");
  return stream;
}

const near = ({ baselineEventsPerSecond }, rate) =>
  assert.ok(Math.abs(baselineEventsPerSecond - rate) < 0.05 * rate);

Deno.test("health degrades on the third bad window of each trigger", () => {
  const faults = {
    platform_low_eps: { perSecond: 5 },
    lag_high: { lag: () => 3 * MINUTE },
    high_drop_rate: { lost: 100 },
    consumer_backlog: { lag: () => MINUTE, backlog: (at) => 500 * (at + 1) },
  };
  for (const [trigger, fault] of Object.entries(faults)) {
    // The last minute fed is still open.
    assert.equal(warmed().run(3, fault).gated, false);
    assert.deepEqual(warmed().run(4, fault).reasons, [trigger]);
  }
});

Deno.test("health recovers with hysteresis, on an unspoilt baseline", () => {
  const stream = warmed();
  stream.run(10, { perSecond: 5 });
  assert.equal(stream.run(10, { perSecond: 14 }).status, "degraded");
  assert.equal(stream.run(5).status, "degraded");
  assert.deepEqual(stream.run(1).reasons, ["recalibrating"]);
  assert.equal(stream.run(2).gated, true);
  assert.equal(stream.run(1).gated, false);
  near(stream.run(1), 20);
  assert.deepEqual([stream.outages[0], stream.outages.length], [[20, 21], 10]);
});

Deno.test("health learns the true rate while catching up at 25 times the speed", () => {
  const stream = warmed();
  const behind = stream.run(100, { lag: (at) => (99 - at) * MINUTE * 24 / 25 + 1 });
  assert.deepEqual(behind.reasons, ["lag_high"]);
  near(behind, 20);
  assert.deepEqual([stream.run(10).gated, stream.outages], [false, []]);
});

Deno.test("health reports a stall, masks the gap, and ignores a replay", () => {
  const stream = warmed();
  assert.deepEqual(healthReport(stream.state, stream.now + 5 * MINUTE).reasons, ["stream_stalled"]);
  stream.minute += 1e6;
  const report = stream.run(1);
  assert.deepEqual([report.reasons, stream.outages], [["platform_low_eps"], [[20, 1e6 + 20]]]);
  near(report, 20);
  assert.equal(observeHealth(stream.state, { eventTime: 0, receivedAt: stream.now }).state, stream.state);
});

Deno.test("health accepts a lasting fall as the new normal", () => {
  const stream = warmed();
  assert.equal(stream.run(100, { perSecond: 5 }).status, "degraded");
  const report = stream.run(150, { perSecond: 5 });
  assert.equal(report.gated, false);
  near(report, 5);
});
