import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR } from "../../main/resources/console/assets/core/time.js";
import {
  changeOf,
  changeText,
  completenessCaveat,
  daysCaveat,
  isPartial,
  lengthCaveat,
} from "../../main/resources/console/assets/dashboard/change.js";
import {
  askedComparison,
  comparedPeriods,
  filledSpan,
} from "../../main/resources/console/assets/dashboard/comparison.js";

const NOW = Date.parse("2024-04-10T12:34:56+02:00");
const CLOCK = { now: NOW, until: NOW, zone: "Europe/Paris" };
const VIEW = {
  grains: [
    { name: "1m", seconds: 60, keep: "7d" },
    { name: "1h", seconds: 3600, keep: "forever" },
    { name: "1d", seconds: 86400, keep: "forever" },
  ],
};
const MARCH = "2024-03-01T00:00+01:00/2024-04-01T00:00+02:00";
const FEBRUARY = "2024-02-01T00:00+01:00/2024-03-01T00:00+01:00";
const APRIL = "2024-04-01T00:00+02:00/2024-05-01T00:00+02:00";
const APRIL_SO_FAR = "2024-04-01T00:00+02:00/2024-04-10T12:00+02:00";

function period(text) {
  const [from, to] = text.split("/").map(Date.parse);
  return { from, to };
}

for (const [what, name, range, current, base] of [
  ["a month with the month before", "previous", period(MARCH), MARCH, FEBRUARY],
  [
    "a leap February with last year's",
    "year",
    period(FEBRUARY),
    FEBRUARY,
    "2023-02-01T00:00+01:00/2023-03-01T00:00+01:00",
  ],
  ["a month with the same weekdays", "52w", period(MARCH), MARCH, "2023-03-03T00:00+01:00/2023-04-03T00:00+02:00"],
  [
    "a month so far with as much of the last",
    "previous",
    period(APRIL),
    APRIL_SO_FAR,
    "2024-03-01T00:00+01:00/2024-03-10T12:00+01:00",
  ],
  [
    "a month so far with as much of another",
    FEBRUARY,
    period(APRIL),
    APRIL_SO_FAR,
    "2024-02-01T00:00+01:00/2024-02-10T12:00+01:00",
  ],
  ["a whole month with all of a longer one", MARCH, period(FEBRUARY), FEBRUARY, MARCH],
  [
    "the last hour on whole minutes",
    "previous",
    { length: HOUR },
    "2024-04-10T11:34+02:00/2024-04-10T12:34+02:00",
    "2024-04-10T10:34+02:00/2024-04-10T11:34+02:00",
  ],
  [
    "the last day on whole hours, where the minutes are gone",
    "year",
    { length: DAY },
    "2024-04-09T12:00+02:00/2024-04-10T12:00+02:00",
    "2023-04-09T12:00+02:00/2023-04-10T12:00+02:00",
  ],
]) {
  test(`it compares ${what}`, () => {
    const found = comparedPeriods(askedComparison(name), range, VIEW, CLOCK);
    assert.deepEqual([found.current, found.base], [period(current), period(base)]);
  });
}

test("a range that lies after the data has nothing to compare", () => {
  const clock = { ...CLOCK, until: NOW - 2 * DAY };
  assert.equal(comparedPeriods(askedComparison("previous"), { length: DAY }, VIEW, clock), undefined);
});

test("a last reading at the start of its period fills that period, and a later one does not", () => {
  const end = (time, every) => filledSpan({ from: 0, to: Date.parse(time) }, VIEW, every, "UTC").to;
  assert.equal(end("2024-04-09T23:01Z", "1h"), Date.parse("2024-04-10T00:00Z"));
  assert.equal(end("2024-04-09T23:20Z", "1h"), Date.parse("2024-04-09T23:20Z"));
  assert.equal(end("2024-04-09T23:01Z", null), Date.parse("2024-04-09T23:01Z"));
});

test("nonsense asks for no comparison", () => {
  assert.deepEqual(
    [undefined, "", "soon", "2024-03-01/2024-02-01"].map((text) => askedComparison(text)).filter(Boolean),
    [],
  );
});

for (const [value, base, text] of [
  [110, 100, "+10.0%"],
  [0, 50, "-100.0%"],
  [-5, -10, "+50.0%"],
  [5, 0, "–"],
  [0, 0, "0.0%"],
  [5, null, "–"],
  [undefined, 5, "–"],
]) {
  test(`${value} against ${base} is ${text}`, () => assert.equal(changeText(changeOf(value, base)), text));
}

test("periods of unlike length say so, and give the change per day", () => {
  assert.equal(lengthCaveat(period(MARCH), period(FEBRUARY), [310, 290]), "31 days against 29 days, 0.0% per day");
  assert.equal(lengthCaveat({ from: 0, to: 25 * HOUR }, { from: 0, to: DAY }, [1, 1]), "25 hours against 1 day");
  assert.equal(lengthCaveat(period(MARCH), period("2024-01-01T00:00Z/2024-02-01T00:00Z")), undefined);
});

test("so do months with unlike numbers of weekdays", () => {
  assert.equal(daysCaveat(22, 20, [242, 200]), "22 days with data against 20, +10.0% per day");
  assert.equal(daysCaveat(20, 20, [242, 200]), undefined);
});

test("a period in which the data starts is partial", () => {
  assert.equal(isPartial(period(FEBRUARY), { from: Date.parse("2024-02-10"), to: NOW }), true);
  assert.equal(isPartial(period(MARCH), { from: Date.parse("2024-02-10"), to: NOW }), false);
});

test("unlike completeness is named", () => {
  assert.equal(completenessCaveat({ completeness: 1 }, { completeness: 0.75 }), "100% complete against 75%");
  assert.equal(completenessCaveat({ completeness: 1 }, { completeness: 0.995 }), undefined);
});
