import assert from "node:assert/strict";
import { test } from "node:test";
import { hasDates, placesOf, scaleOf, valuesByPlace } from "../../main/resources/console/assets/map/places.js";

const MOVE = "2025-09-15T00:00:00Z";
const STILL = { key: "id", rows: [{ id: 7, name: "Bridge", latitude: 0, longitude: 1 }, { id: 8 }] };
const MOVED = {
  key: "id",
  rows: [
    { id: "S2", name: "Quay", latitude: 1, longitude: 1, valid_to: MOVE },
    { id: "S2", name: "Market", latitude: 2, longitude: 2, valid_from: MOVE },
  ],
};

const shown = (places, { values }) => places.map((place) => [place.label, place.position, values.get(place.id)]);

test("a key's total goes to its site, and keys with no site are counted", () => {
  const places = placesOf(STILL, -Infinity, Infinity);
  const rows = [
    { id: 7, n: 0 },
    { id: 8, n: null },
    { id: 9, n: 5 },
  ];
  const totals = valuesByPlace(places, rows, "id", "n");
  assert.equal(hasDates(STILL), false);
  assert.deepEqual(shown(places, totals), [
    ["Bridge (7)", [0, 1], 0],
    ["8", undefined, undefined],
  ]);
  assert.equal(totals.unplaced, 1);
});

test("a sensor that has moved has at each place what it counted there", () => {
  const places = placesOf(MOVED, Date.parse(MOVE), Infinity);
  const row = (degrees, n) => ({ id: "S2", "site.latitude": degrees, "site.longitude": degrees, n });
  assert.equal(hasDates(MOVED), true);
  assert.deepEqual(shown(places, valuesByPlace(places, [row(1, 10), row(2, 20)], "id", "n")), [
    ["Quay (S2)", [1, 1], 10],
    ["Market (S2)", [2, 2], 20],
  ]);
  assert.deepEqual(
    places.map((place) => place.isCurrent),
    [false, true],
  );
});

test("the colours run between the values, or between the panel's own ends", () => {
  const strengths = (values, panel) => values.map(scaleOf(values, { min: null, max: null, ...panel }).strength);
  assert.deepEqual(strengths([10, 20, 50], {}), [0, 0.25, 1]);
  assert.deepEqual(strengths([10, 40, 200], { min: 20, max: 100, order: "lowest" }), [1, 0.75, 0]);
  assert.deepEqual(strengths([7, 7], {}), [0.5, 0.5]);
});
