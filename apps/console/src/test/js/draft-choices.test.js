import assert from "node:assert/strict";
import { test } from "node:test";
import { changed, requestBody, suggestName } from "../../main/resources/console/assets/draft/choices.js";

const CHOICES = { name: "bikes", timezone: "UTC", options: "" };

for (const [file, name] of Object.entries({
  "Comptage vélos 2024.csv.gz": "comptage_velos_2024",
  "2024-counts.xlsx": "counts",
  "数据.csv": "feed",
  "traffic.csv": "traffic_3",
  [`${"long".repeat(20)}.csv`]: "long".repeat(9),
})) {
  test(`${file} suggests ${name}`, () => assert.equal(suggestName(file, ["traffic", "traffic_2"]), name));
}

test("a change that may rename columns forgets the choices that name them", () => {
  const keyed = changed(CHOICES, { by: ["site"], identity: [] });
  assert.deepEqual(changed(keyed, { timezone: "Europe/Oslo" }).by, ["site"]);
  assert.equal(changed(keyed, { isWide: true }).by, undefined);
  assert.equal(changed(keyed, { time: ["Date"] }).identity, undefined);
});

test("reading options are taken as the advice writes them", () => {
  const options = "time_format='dd.MM.yy HH:mm'\n\nencoding: windows-1251";
  assert.deepEqual(requestBody({ ...CHOICES, options, dateOrder: "day_first" }).options, {
    date_order: "day_first",
    time_format: "dd.MM.yy HH:mm",
    encoding: "windows-1251",
  });
  assert.throws(() => requestBody({ ...CHOICES, options: "comma" }), /"comma" is not of the form/);
});
