import assert from "node:assert/strict";
import { test } from "node:test";
import { gapsBetween, stretches, withGaps } from "../../main/resources/console/assets/charts/points.js";

test("a pause much longer than the series' usual one breaks its line", () => {
  const points = [0, 60, 120, 180, 900].map((time) => [time, 1]);
  assert.deepEqual(withGaps(points, 1), [
    [0, 60, 120, 180, 181, 900],
    [1, 1, 1, 1, null, 1],
  ]);
});

test("a day of 25 hours does not end a stretch, and a missing day does", () => {
  assert.deepEqual(stretches([0, 24, 49, 97], 24), [
    [0, 73],
    [97, 121],
  ]);
});

test("one missing window is a gap in a steady series, and not in a sparse one", () => {
  assert.deepEqual(gapsBetween([0, 1, 2, 3, 5, 6, 7], 1), [{ from: 4, to: 5 }]);
  assert.deepEqual(gapsBetween([0, 1, 3, 4, 7, 8], 1), []);
});

test("chosen hours are not joined across the hours between them", () => {
  const points = [7, 8, 31, 32].map((time) => [time, 1]);
  assert.deepEqual(withGaps(points, 1, true)[1], [1, 1, null, 1, 1]);
});
