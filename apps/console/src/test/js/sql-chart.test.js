import assert from "node:assert/strict";
import { test } from "node:test";
import { lineRows, overlaps, usualRoles } from "../../main/resources/console/assets/sql/chart-plan.js";
import { localRows } from "../../main/resources/console/assets/sql/result.js";

/** A comma ends a row, and a space a cell. */
const result = (types, rows) => ({ types: types.split(" "), rows: rows.split(", ").map((row) => row.split(" ")) });

for (const [types, rows, roles] of [
  ["timestamp string double double", "mon a 1 2, mon b 3 4", "time label measure measure"],
  ["timestamp timestamp string string bigint", "mon tue a in 1, mon tue a out 2", "time none label label measure"],
  ["date int bigint", "mon 1 5, mon 2 6, tue 1 7, tue 2 8", "time label measure"],
  ["date int bigint", "mon 1 5, tue 1 6", "time measure measure"],
  ["string timestamp double", "a mon 1", "label time measure"],
  ["int double", "7 1, 8 2", "label measure"],
  ["bigint string", "7 a", "measure label"],
]) {
  test(`${types} with ${rows} is ${roles}`, () => assert.equal(usualRoles(result(types, rows)).join(" "), roles));
}

test("rows that would hide each other on a line are noticed", () => {
  const { rows } = result("date string double", "mon a 1, mon b 2");
  assert.equal(overlaps(rows, ["time", "label", "measure"]), false);
  assert.equal(overlaps(rows, ["time", "none", "measure"]), true);
});

test("every label takes part in a line's name", () => {
  const { rows } = result("date string string double", "mon S10 in 1, mon S2 out 2, tue S2 out 3");
  const lines = lineRows(rows, ["time", "label", "label", "measure"]);
  assert.deepEqual(
    lines.map((line) => `${line.label}: ${line.rows.length}`),
    ["S2 · out: 2", "S10 · in: 1"],
  );
});

test("times are shown as the query's zone reads them, and text that looks like one is left alone", () => {
  const row = ["2026-10-22T22:00:00Z", "2026-12-01T00:00:00.123400Z", null, "2026-10-22T22:00:00Z"];
  const types = ["timestamp", "timestamp", "timestamp", "string"];
  assert.deepEqual(localRows({ types, rows: [row], timezone: "Europe/Paris" }), [
    ["2026-10-23T00:00:00+02:00", "2026-12-01T01:00:00.1234+01:00", null, row[3]],
  ]);
  assert.equal(localRows({ types, rows: [row], timezone: "America/St_Johns" })[0][0], "2026-10-22T19:30:00-02:30");
});
