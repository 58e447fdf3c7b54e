import assert from "node:assert/strict";
import { test } from "node:test";
import {
  groupColumns,
  nameBeside,
  namesOf,
  searchKeys,
  sitesAt,
} from "../../main/resources/console/assets/dashboard/site-table.js";

const TABLE = {
  key: "id",
  columns: ["id", "name", "district", "latitude", "valid_from"].map((name) => ({ name, type: "string" })),
  rows: [
    { id: 2, name: "Market Street", valid_from: "2025-09-15T00:00:00Z" },
    { id: 2, name: "Quay Road", valid_from: "2023-05-01T00:00:00Z" },
    { id: 3, name: "Market Street", valid_from: null },
    { id: 4, name: null, valid_from: null },
  ],
};

const names = (date) => Object.fromEntries(namesOf(sitesAt(TABLE, Date.parse(date))));

test("a key that has moved is named for where it stood then", () => {
  assert.deepEqual(names("2024-01-01"), { 2: "Quay Road", 3: "Market Street" });
  assert.deepEqual(names("2020-01-01"), { 2: "Quay Road", 3: "Market Street" });
});

test("keys that share a name stay apart", () => {
  assert.deepEqual(names("2026-01-01"), { 2: "Market Street (2)", 3: "Market Street (3)" });
});

test("a name that stands beside its key does not repeat it", () => {
  assert.deepEqual([nameBeside("Market Street (2)", "2"), nameBeside("4", "4")], ["Market Street", undefined]);
});

test("a view is split only by the user's own columns", () => {
  assert.deepEqual(groupColumns(TABLE), ["site.district"]);
});

test("a search finds a key by itself, or by words of any name that it has had", () => {
  const found = (search) => searchKeys(["2", "3", "4", "24"], search, TABLE);
  assert.deepEqual([found("4"), found("street MÄRKET"), found("quay")], [["4", "24"], ["2", "3"], ["2"]]);
});
