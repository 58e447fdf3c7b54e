import assert from "node:assert/strict";
import { test } from "node:test";
import { confOf, paramsOf } from "../../main/resources/console/assets/dag/params.js";

const DAG = {
  timezone: "Europe/Paris",
  params: {
    size: 2,
    lanes: ["b"],
    dry: true,
    since: "2026-07-01T10:00:00Z",
    api_token: "***",
    note: null,
    more: { a: 1 },
    rate: 1.5,
  },
  param_types: [
    { name: "size", type: "integer", choices: [1, 2, 3] },
    { name: "lanes", type: "list", choices: ["a", "b", "c"] },
    { name: "since", type: "datetime" },
    { name: "api_token", type: "integer" },
  ],
};
const untouched = (dag) => Object.assign({}, ...paramsOf(dag).map((param) => param.texts));

test("a form that nobody has touched sends nothing, not even a masked default", () => {
  assert.deepEqual(confOf(DAG, untouched(DAG)), {});
  assert.equal(untouched(DAG)["param.since"], "2026-07-01T12:00");
});

test("a changed field is sent with its param's type", () => {
  for (const [change, conf] of [
    [{ "param.size": "2" }, { size: 3 }],
    [{ "choice0.lanes": "on" }, { lanes: ["a", "b"] }],
    [{ "choice1.lanes": undefined }, { lanes: [] }],
    [{ "param.dry": undefined }, { dry: false }],
    [{ "param.since": "2026-01-05T08:00" }, { since: "2026-01-05T07:00:00.000Z" }],
    [{ "param.api_token": "42" }, { api_token: 42 }],
    [{ "param.note": "007" }, { note: "007" }],
    [{ "param.rate": ".5" }, { rate: 0.5 }],
    [{ "param.more": '{"a": [2]}' }, { more: { a: [2] } }],
  ]) {
    assert.deepEqual(confOf(DAG, { ...untouched(DAG), ...change }), conf);
  }
});

test("a required box that is left empty is false, and a long number keeps its digits", () => {
  const param_types = [
    { name: "sure", type: "boolean", required: true },
    { name: "id", type: "integer", required: true },
  ];
  const conf = confOf({ timezone: "UTC", params: {}, param_types }, { "param.id": "9007199254740993" });
  assert.deepEqual([conf.sure, String(conf.id)], [false, "9007199254740993"]);
});

test("faulty JSON names its param", () => {
  assert.throws(() => confOf(DAG, { ...untouched(DAG), "param.more": "{a" }), /The param more is not JSON/);
});
