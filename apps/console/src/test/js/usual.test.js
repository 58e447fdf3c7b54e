import assert from "node:assert/strict";
import { test } from "node:test";
import { HOUR, iso } from "../../main/resources/console/assets/core/time.js";
import { incompleteWindows } from "../../main/resources/console/assets/dashboard/incomplete.js";
import { usualPoints } from "../../main/resources/console/assets/dashboard/usual.js";
import { DAYS } from "../../main/resources/console/assets/dashboard/windows.js";

/** The indexes of the incomplete hours. */
function incomplete(field, values, known = {}) {
  const rows = values.map((value, index) => ({ time: iso(index * HOUR), [field]: value }));
  const counter = field === "readings" ? field : undefined;
  return [...incompleteWindows(rows, { counter, isCut: () => false, ...known }).keys()].map((start) => start / HOUR);
}

for (const [what, counts, expected] of [
  ["the hour in which the data starts", [1, 4, 4, 4, 4], [0]],
  ["both sides of an outage", [60, 60, 60, 40, 40, 60, 60, 60], [3, 4]],
  ["no hour of a sensor that changes its pace", [4, 4, 4, 4, 32, 60, 60, 60, 60], []],
  ["no hour that a reading has drifted out of", [12, 12, 12, 11, 13, 12, 12], []],
  ["no quiet hour of a count that follows the traffic", [90, 60, 30, 10, 35, 70, 120], []],
]) {
  test(`the count of readings marks ${what}`, () => assert.deepEqual(incomplete("readings", counts), expected));
}

test("completeness marks a window that is worse than the others, and not a sensor that is always dead", () => {
  assert.deepEqual(incomplete("completeness", [0.8, 0.8, 0.4, 0.8, 0.8, 0.8, 0.8]), [2]);
  assert.deepEqual(incomplete("completeness", [0.4, 0.4]), [0, 1]);
});

test("the data's first window counts only if its readings show that it is whole", () => {
  assert.deepEqual(incomplete("vehicles", [9, 9, 9], { firstWindow: 0 }), [0]);
  assert.deepEqual(incomplete("readings", [4, 4, 4, 4], { firstWindow: 0 }), []);
});

test("usual is the mean of the weeks that have the window, without the day on which the clock changed", () => {
  const [sunday, monday, tuesday] = ["05", "06", "07"].map((day) => Date.parse(`2026-04-${day}T00:00+02:00`));
  const points = (entries) => Object.entries(entries).map(([time, value]) => [Date.parse(time), value]);
  const weeks = [
    points({ "2026-03-29T00:00+01:00": 23, "2026-03-30T00:00+02:00": 10 }),
    points({ "2026-03-22T00:00+01:00": 24, "2026-03-23T00:00+01:00": 20 }),
  ];
  assert.deepEqual(usualPoints(weeks, { from: sunday, to: tuesday + HOUR }, DAYS, "Europe/Paris"), [
    [sunday, 24],
    [monday, 15],
  ]);
});
