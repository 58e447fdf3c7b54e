import assert from "node:assert/strict";
import { test } from "node:test";
import { dateInWords, dateLabels } from "../../main/resources/console/assets/dag/run-date.js";

const PARIS = "Europe/Paris";
const daily = { logical_date: "2026-10-22T22:00:00Z", run_after: "2026-10-23T22:00:00Z" };
const hourly = { logical_date: "2026-10-23T05:00:00Z", run_after: "2026-10-23T06:00:00Z" };
const manual = { logical_date: null, run_after: "2026-10-24T08:15:07Z" };

test("a run is labelled with its logical date in the DAG's zone, not with the day after, on which it ran", () => {
  assert.deepEqual(dateLabels([daily, manual], PARIS), ["2026-10-23", "10-24 10:15"]);
  assert.equal(dateInWords(daily, PARIS), "for 2026-10-23 Europe/Paris");
});

test("labels have a time of day as soon as one run needs it", () => {
  assert.deepEqual(dateLabels([daily, hourly], PARIS), ["10-23 00:00", "10-23 07:00"]);
});

test("a run with no logical date says so", () => {
  assert.equal(dateInWords(manual, PARIS), "triggered at 2026-10-24 10:15:07 Europe/Paris");
});
