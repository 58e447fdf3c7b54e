import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, iso } from "../../main/resources/console/assets/core/time.js";
import * as cells from "../../main/resources/console/assets/health/cells.js";
import { grainOf, healthRange, stepped } from "../../main/resources/console/assets/health/range.js";

const PARIS = "Europe/Paris";
const NOW = Date.parse("2026-10-26T10:00:00Z");
const ends = ({ from, to }) => [iso(from).slice(0, 16), iso(to).slice(0, 16)];

test("a range is whole local days, across a change of the clocks too", () => {
  const week = healthRange({ range: "7d" }, undefined, PARIS, NOW);
  assert.deepEqual(ends(week), ["2026-10-19T22:00", "2026-10-26T23:00"]);
  assert.equal(cells.spanInWords(week.from, week.to, PARIS), "2026-10-20 through 2026-10-26");
  assert.deepEqual(ends(stepped(week, -1, PARIS)), ["2026-10-12T22:00", "2026-10-19T22:00"]);
  assert.deepEqual(ends(stepped(stepped(week, -1, PARIS), 1, PARIS)), ends(week));
  assert.equal(grainOf(week, "15m").name, "1h");
  assert.equal(grainOf(week, "1h30m").name, "1d");
});

test("old data is shown where it lies", () => {
  const data = { from: Date.parse("2013-01-01T05:00:00Z"), to: Date.parse("2016-03-01T10:00:00Z") };
  assert.deepEqual(ends(healthRange({}, data, "UTC", NOW)), ["2016-02-01T00:00", "2016-03-01T10:00"]);
  const all = healthRange({ range: "all" }, data, "UTC", NOW);
  assert.deepEqual(ends(all), ["2013-01-01T00:00", "2016-03-01T10:00"]);
  assert.equal(grainOf(all, "15m").name, "7d");
});

test("a single missing period never passes for whole", () => {
  const counts = { expected: [0, 24, 24, 100_000, 24], received: [0, 24, 24, 99_999, 0] };
  assert.equal(
    cells.gradient(counts),
    "linear-gradient(90deg, var(--blank) 0 20.000%, var(--whole) 0 60.000%, var(--most) 0 80.000%, var(--none) 0 100.000%)",
  );
  assert.equal(cells.tally(counts, 3, 3), "99.9%, 99,999 of 100,000 periods");
  assert.equal(cells.tally(counts, 0, 2), "100%, 48 of 48 periods");
  assert.equal(cells.tally(counts, 0, 0), "nothing expected");
});

test("a time lies within its own cell, however long that is", () => {
  const edges = [0, DAY / 4, DAY];
  assert.deepEqual(
    [-1, DAY / 8, DAY / 4, DAY, 2 * DAY].map((time) => cells.position(time, edges)),
    [0, 0.25, 0.5, 1, 1],
  );
});

test("an exclusion is drawn on the keys that lose rows to it", () => {
  const touched = (key) => ["S1|1", "S1|2", "S2|2"].filter((each) => cells.touches({ key }, each, ["sensor", "lane"]));
  assert.deepEqual(touched({ lane: "2" }), ["S1|2", "S2|2"]);
  assert.deepEqual(touched({ sensor: "S1", lane: "2" }), ["S1|2"]);
  assert.equal(touched(null).length, 3);
  assert.equal(cells.touches({ key: "S1" }, "S10", ["sensor"]), false);
});
