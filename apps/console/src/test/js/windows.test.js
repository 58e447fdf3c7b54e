import assert from "node:assert/strict";
import { test } from "node:test";
import { counterpart, stepped } from "../../main/resources/console/assets/dashboard/shifts.js";
import {
  DAYS,
  dragged,
  MONTHS,
  WEEKS,
  widened,
  windowStarts,
} from "../../main/resources/console/assets/dashboard/windows.js";

const PARIS = "Europe/Paris";
const HOURS = { name: "1h", seconds: 3600 };

/** Reads "start/end". */
function period(text) {
  const [from, to] = text.split("/").map(Date.parse);
  return { from, to };
}

for (const [zone, grain, asked, whole] of [
  [PARIS, HOURS, "2026-01-05T07:10+01:00/2026-01-05T08:15+01:00", "2026-01-05T07:00+01:00/2026-01-05T09:00+01:00"],
  [PARIS, HOURS, "2026-10-25T02:10+01:00/2026-10-25T02:20+01:00", "2026-10-25T02:00+01:00/2026-10-25T03:00+01:00"],
  [PARIS, DAYS, "2026-10-25T12:00+01:00/2026-10-25T13:00+01:00", "2026-10-25T00:00+02:00/2026-10-26T00:00+01:00"],
  [PARIS, WEEKS, "2026-03-25T12:00+01:00/2026-03-26T12:00+01:00", "2026-03-23T00:00+01:00/2026-03-30T00:00+02:00"],
  [PARIS, MONTHS, "2024-02-10T12:00+01:00/2024-04-01T00:00+02:00", "2024-02-01T00:00+01:00/2024-04-01T00:00+02:00"],
  [
    "Asia/Kolkata",
    HOURS,
    "2026-01-05T07:10+05:30/2026-01-05T07:20+05:30",
    "2026-01-05T07:00+05:30/2026-01-05T08:00+05:30",
  ],
  [
    "America/Santiago",
    DAYS,
    "2024-09-08T12:00-03:00/2024-09-08T13:00-03:00",
    "2024-09-08T01:00-03:00/2024-09-09T00:00-03:00",
  ],
]) {
  test(`${asked} in ${zone} widens to whole windows of ${grain.name}`, () => {
    assert.deepEqual(widened(period(asked), grain, zone), period(whole));
  });
}

test("a drag takes the nearest edges, and at least one window", () => {
  const drag = (text) => dragged(period(text), HOURS, "UTC");
  assert.deepEqual(drag("2026-01-05T07:10Z/2026-01-05T09:40Z"), period("2026-01-05T07:00Z/2026-01-05T10:00Z"));
  assert.deepEqual(drag("2026-01-05T07:35Z/2026-01-05T07:50Z"), period("2026-01-05T07:00Z/2026-01-05T08:00Z"));
});

test("the days on which the clock changes have 23 and 25 hours", () => {
  const hours = (text) => windowStarts(period(text), HOURS, PARIS).length;
  assert.equal(hours("2026-03-29T00:00+01:00/2026-03-30T00:00+02:00"), 23);
  assert.equal(hours("2026-10-25T00:00+02:00/2026-10-26T00:00+01:00"), 25);
});

for (const [what, earlier, later] of [
  ["a month", "2024-02-01T00:00+01:00/2024-03-01T00:00+01:00", "2024-03-01T00:00+01:00/2024-04-01T00:00+02:00"],
  ["a year", "2023-01-01T00:00+01:00/2024-01-01T00:00+01:00", "2024-01-01T00:00+01:00/2025-01-01T00:00+01:00"],
  ["a day", "2026-10-25T00:00+02:00/2026-10-26T00:00+01:00", "2026-10-26T00:00+01:00/2026-10-27T00:00+01:00"],
  ["two hours", "2026-10-25T01:00+02:00/2026-10-25T02:00+01:00", "2026-10-25T02:00+01:00/2026-10-25T04:00+01:00"],
]) {
  test(`${what} steps back and forth by the calendar`, () => {
    assert.deepEqual(stepped(period(later), -1, PARIS), period(earlier));
    assert.deepEqual(stepped(period(earlier), 1, PARIS), period(later));
  });
}

for (const [start, shift, grain, expected] of [
  ["2026-03-30T08:00+02:00", { days: -7 }, HOURS, "2026-03-23T08:00+01:00"],
  ["2026-04-05T02:00+02:00", { days: -7 }, HOURS, undefined],
  ["2024-02-29T00:00+01:00", { months: -12 }, DAYS, undefined],
  ["2024-03-01T00:00+01:00", { months: -12 }, DAYS, "2023-03-01T00:00+01:00"],
  ["2026-03-02T00:00+01:00", { months: -12 }, WEEKS, "2025-03-03T00:00+01:00"],
  ["2026-03-01T00:00+01:00", { days: -364 }, MONTHS, "2025-03-01T00:00+01:00"],
]) {
  test(`the ${grain.name} window of ${start} is compared with ${expected ?? "none"}`, () => {
    assert.equal(counterpart(Date.parse(start), shift, grain, PARIS), expected && Date.parse(expected));
  });
}
