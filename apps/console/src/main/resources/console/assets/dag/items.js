// The items of a mapped task. The server filters and pages them, since there may be many thousands.
import { amend, here, parameter, withQuery } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { rounded, sum } from "../core/numbers.js";
import { session } from "../core/session.js";
import { duration, elapsed } from "../core/time.js";
import { empty, loaded } from "../parts/blocks.js";
import { links, pager } from "../parts/controls.js";
import { badge, describe } from "../parts/state.js";
import { table } from "../parts/table.js";
import { taskUrl } from "./addresses.js";
import { openClearTask } from "./changes.js";

/** @typedef {import("./shapes.js").RunTask} RunTask */

const PAGE = 10;

/** @type {import("../parts/server-list.js").Column<RunTask>[]} */
const COLUMNS = [
  {
    label: "Item",
    style: "name item",
    cell: (item) =>
      html`<a href=${here({ item: item.map_index, attempt: null })}
          ><span class="quiet">${item.map_index}</span> ${item.rendered_map_index}</a
        ><small>${item.reason}</small>`,
  },
  { label: "State", cell: (item) => badge(item.state) },
  { label: "Duration", style: "number", cell: (item) => (item.start_date ? duration(elapsed(item)) : "–") },
];
const CLEAR = {
  label: html`<span class="unseen">Actions</span>`,
  style: "narrow",
  cell: (/** @type {RunTask} */ item) =>
    html`<button class="button" aria-label="Clear item ${item.map_index}" @click=${() => openClearTask(item)}>
      Clear
    </button>`,
};

/** @param {RunTask} task */
export const itemCount = (task) => sum(Object.values(task.items ?? {}));

/** @param {RunTask} task one that has items */
export function items(task) {
  const counts = Object.entries(task.items ?? {});
  const state = counts.find(([each]) => each === parameter("item_state"))?.[0];
  const start = Math.min(Math.max(0, Number.parseInt(parameter("item_offset") ?? "", 10) || 0), itemCount(task));
  const url = withQuery(`${taskUrl(task)}/listMapped`, { state, order_by: "map_index", limit: PAGE, offset: start });
  const source = live(url, 1_000, {
    slot: `items of ${taskUrl(task)}`,
    version: task.end_date ? JSON.stringify(task) : undefined,
  });
  /**
   * @param {string | undefined} each
   * @param {number} number
   */
  const choice = (each, number) => ({
    label: html`${each ? describe(each).word : "All"} <span class="count">${rounded(number)}</span>`,
    href: here({ item_state: each, item_offset: null }),
    isCurrent: each === state,
  });
  return html`<div class="shares" aria-hidden="true">
      ${counts.map(([each, number]) => html`<span class=${describe(each).tone} style="flex-grow: ${number}"></span>`)}
    </div>
    <div class="toolbar">
      ${links("segments", "Which items", [choice(undefined, itemCount(task)), ...counts.map((pair) => choice(...pair))])}
    </div>
    ${loaded(source, (/** @type {any} */ answer) => page(answer, start))}`;
}

/**
 * @param {{ task_instances: RunTask[], total_entries: number }} answer
 * @param {number} start
 */
const page = ({ task_instances: rows, total_entries: total }, start) =>
  html`${rows.length ? table(session.mayOperate ? [...COLUMNS, CLEAR] : COLUMNS, rows, (item) => item.map_index) : nothing}
  ${rows.length ? nothing : empty("No item is on this page", "Go back a page, or choose another state.")}
  ${pager({ size: PAGE, shown: rows.length, total, more: undefined, start, onMove: (to) => amend({ item_offset: to || null }) })}`;
