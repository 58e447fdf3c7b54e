import assert from "node:assert/strict";
import { test } from "node:test";
import { fileName, wideTable } from "../../main/resources/console/assets/dashboard/csv-tables.js";
import { assignLooks } from "../../main/resources/console/assets/dashboard/key-colours.js";
import { offersFor, withChoices } from "../../main/resources/console/assets/dashboard/panel-choices.js";

const FEED = { name: "roads", timezone: "Europe/Paris", columns: [{ name: "speed", unit: "km/h" }] };
const VIEW = {
  dimensions: ["sensor"],
  measures: [
    { name: "readings", kind: "count", argument: "speed" },
    { name: "avg_speed", kind: "avg", argument: "speed" },
  ],
};
const BARS = {
  type: "bar",
  title: "Busy",
  figures: [{ name: "readings" }],
  by: "sensor",
  max: 9,
  top: 8,
  order: "highest",
};

const changed = (panel, asked) => withChoices(panel, asked, offersFor(panel, FEED, VIEW, ["site.district"]));

test("another measure or split brings its own title and unit, and drops the scale", () => {
  const { title, figures, max } = changed(BARS, { measure: "avg_speed", by: "site.district" });
  assert.deepEqual([title, figures[0].unit, max], ["Avg speed by district", "km/h", null]);
});

test("a choice that the panel cannot show is ignored", () => {
  assert.deepEqual(changed(BARS, { measure: "nothing", by: "", top: "-1", order: "up" }), BARS);
  assert.equal(changed({ ...BARS, type: "share" }, { measure: "avg_speed" }).figures[0].name, "readings");
  assert.equal(changed(BARS, { top: "5000" }).top, 50);
});

test("a key keeps its colour among other keys, and up to eight new keys get different ones", () => {
  const given = new Map();
  const cities = ["Lyon", "NYC", "Oslo", "Rome", "S1", "S17", "S9", "Tokyo"];
  const first = assignLooks(given, cities);
  assert.equal(new Set(first.map((look) => look.colour)).size, 8);
  assert.deepEqual(assignLooks(given, ["Rome", "Tokyo"]), [first[3], first[7]]);
});

test("numbered keys have the same colours in every browser, and two that meet in one differ by variant", () => {
  const given = new Map();
  assert.deepEqual(assignLooks(given, ["S4"]), [assignLooks(new Map(), ["S1", "S2", "S3", "S4"])[3]]);
  assignLooks(given, ["S12"]);
  assert.deepEqual(
    assignLooks(given, ["S4", "S12"]).map((look) => look.variant),
    [0, 1],
  );
});

test("a download has the feed's dates, and a column for each series", () => {
  const [day, later] = ["2026-10-22T22:00Z", "2026-10-25T23:00Z"].map(Date.parse);
  const columns = [
    { name: "vehicles", cells: [[later, 0]] },
    { name: "usual", cells: [[day, 7]] },
  ];
  assert.deepEqual(wideTable(columns, FEED.timezone), [
    ["time", "vehicles", "usual"],
    ["2026-10-23T00:00:00+02:00", null, 7],
    ["2026-10-26T00:00:00+01:00", 0, null],
  ]);
});

for (const [from, to, name] of [
  ["2026-10-22T22:00Z", "2026-10-23T22:00Z", "2026-10-23"],
  ["2026-09-30T22:00Z", "2026-10-31T23:00Z", "2026-10-01_to_2026-10-31"],
  ["2026-10-23T05:00Z", "2026-10-23T07:00Z", "2026-10-23T0700_to_2026-10-23T0900"],
]) {
  test(`a download is named for its panel and ${name}`, () => {
    const period = { from: Date.parse(from), to: Date.parse(to) };
    assert.equal(fileName(FEED, "The week's débit / hour", period), `roads_the-weeks-débit-hour_${name}.csv`);
  });
}
