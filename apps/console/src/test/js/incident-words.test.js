import assert from "node:assert/strict";
import { test } from "node:test";
import { chartParameters, subject, trouble } from "../../main/resources/console/assets/incidents/words.js";

const NOW = Date.parse("2026-03-02T17:20:00Z");
const SPEED = { name: "average_speed", value: 19.04, unit: "km/h", against_name: "free_flow", against: 90 };

const open = (incident, rest) => ({
  incident: {
    key: "S4",
    opened_at: "2026-03-02T17:08:30Z",
    last_match_at: "2026-03-02T17:19:55Z",
    closed_at: null,
    ...incident,
  },
  kind: "condition",
  key_values: { sensor_id: "S4" },
  site_name: null,
  figure: SPEED,
  ...rest,
});

test("an incident names its place, its numbers and its local start", () => {
  const named = (each) => `${subject(each)}, ${trouble(each, "Europe/Paris", NOW)}`;
  assert.equal(named(open()), "S4, 19 km/h against 90, since 18:08");
  assert.equal(
    named(open({}, { site_name: "Ring Road", figure: { ...SPEED, unit: null, against: null } })),
    "Ring Road (S4), average speed 19, since 18:08",
  );
  assert.equal(
    named(open({ key: null, opened_at: "2026-03-01T22:59:00Z" }, { kind: "silence", figure: null })),
    "The whole feed, silent since 2026-03-01 23:59",
  );
});

test("the chart of an incident that goes on keeps moving, and reaches back before its start", () => {
  assert.deepEqual(chartParameters(open(), 60, NOW), { range: "1h", "key.sensor_id": "S4" });
  assert.equal(chartParameters(open({ opened_at: "2026-03-02T16:30:00Z" }), 60, NOW).range, "6h");
  assert.equal(chartParameters(open(), 3600, NOW).range, "24h");
});

test("the chart of an old or closed incident stands still around it", () => {
  const old = { opened_at: "2016-03-01T09:00:00Z", last_match_at: "2016-03-01T09:10:00Z" };
  assert.deepEqual(chartParameters(open(old), 60, NOW), {
    from: "2016-03-01T08:30:00.000Z",
    to: "2016-03-01T09:40:00.000Z",
    "key.sensor_id": "S4",
  });
  const silence = open({ ...old, closed_at: "2016-03-01T13:00:00Z" }, { kind: "silence" });
  assert.equal(chartParameters(silence, 60, NOW).to, "2016-03-01T15:00:00.000Z");
});
