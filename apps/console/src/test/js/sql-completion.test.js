import assert from "node:assert/strict";
import { test } from "node:test";
import { completions, faultOf } from "../../main/resources/console/assets/sql/completion.js";

const TABLES = [
  { name: "bikes_raw", kind: "raw" },
  { name: "bikes_flow", kind: "view" },
];
const COLUMNS = {
  bikes_raw: [["débit", "double"]],
  bikes_flow: [["window_start", "timestamp"]],
  bikes_flow_1mo: [["monthly", "double"]],
};

/** | is the cursor. */
const CASES = {
  "SELECT * FROM bi|": "bikes_raw bikes_flow",
  "SELECT | FROM BIKES_RAW": "`débit` bikes_raw bikes_flow",
  "SELECT f.| FROM bikes_raw r JOIN bikes_flow AS f": "window_start",
  "SELECT bikes_raw.d| FROM bikes_raw, bikes_flow": "`débit`",
  "SELECT m.| FROM bikes_flow_1mo m": "monthly",
  "SELECT x| -- FROM bikes_raw": "bikes_raw bikes_flow",
  "SELECT 'it\\'s |' FROM bikes_raw": "",
};

for (const [typed, offered] of Object.entries(CASES)) {
  test(`completes ${typed}`, () => {
    const found = completions(typed.replace("|", ""), typed.indexOf("|"), TABLES, (table) => COLUMNS[table]);
    assert.equal(found.map(({ value }) => value).join(" "), offered);
  });
}

test("an error in a selected part is marked where that part stands", () => {
  const start = { line: 3, column: 5 };
  assert.equal(faultOf("no", start), undefined);
  assert.deepEqual(faultOf("no (line 1, column 8)", start), { line: 3, column: 12, message: "no (line 1, column 8)" });
  assert.deepEqual(faultOf("no (line 2, column 8)", start), { line: 4, column: 8, message: "no (line 2, column 8)" });
});
