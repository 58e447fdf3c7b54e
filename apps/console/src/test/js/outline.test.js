import assert from "node:assert/strict";
import { test } from "node:test";
import { plan } from "../../main/resources/console/assets/dag/graph/plan.js";
import { outline, overallState, visible } from "../../main/resources/console/assets/dag/outline.js";

const task = (id, ...after) => ({ task_id: id, after, group: id.includes(".") ? id.replace(/\.\w+$/, "") : null });
const NESTED = outline({
  tasks: [
    task("list"),
    task("load.a", "list"),
    task("other"),
    task("load.deep.b", "load.a"),
    task("load.c", "list"),
    task("end", "load.deep.b", "load.c"),
  ],
  groups: [
    { id: "load", parent: null },
    { id: "load.deep", parent: "load" },
  ],
});
const edges = (top, isOpen) => plan(top, isOpen, () => 100).edges.map((edge) => edge.join(" "));

test("a group's tasks stand together under their short names, and a fold hides them", () => {
  assert.deepEqual(
    visible(NESTED, () => true).map((entry) => entry.name),
    ["list", "load", "a", "deep", "b", "c", "other", "end"],
  );
  assert.deepEqual(
    visible(NESTED, (group) => group.id === "load.deep").map((entry) => entry.name),
    ["list", "load", "other", "end"],
  );
  assert.deepEqual(NESTED[1].taskIds, ["load.a", "load.deep.b", "load.c"]);
});

test("a folded group takes over its tasks' edges, each once", () => {
  assert.deepEqual(
    edges(NESTED, () => false),
    ["list load/", "load/ end"],
  );
  assert.deepEqual(
    edges(NESTED, (group) => group.id === "load"),
    ["list load.a", "list load.c", "load.a load.deep/", "load.deep/ end", "load.c end"],
  );
});

test("50 tasks after 50 others take 100 edges, not 2,500", () => {
  const first = Array.from({ length: 50 }, (_, index) => `a${index}`);
  const tasks = [...first.map((id) => task(id)), ...first.map((id) => task(`then_${id}`, ...first))];
  assert.equal(edges(outline({ tasks, groups: [] }), () => true).length, 100);
});

test("a group is a success only when nothing in it has failed or is left to do", () => {
  for (const [states, overall] of [
    [["success", "running", "failed"], "failed"],
    [["success", null], "none"],
    [["success", "upstream_failed"], "upstream_failed"],
    [["skipped", "success"], "success"],
    [["skipped", "skipped"], "skipped"],
  ]) {
    assert.equal(overallState(states), overall);
  }
});
