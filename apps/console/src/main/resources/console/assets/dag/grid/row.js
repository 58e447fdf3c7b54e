// A task's or a group's row of the grid.
import { html, nothing, repeat } from "../../core/html.js";
import { icon } from "../../parts/icon.js";
import { markLink } from "../../parts/state.js";
import { around, overallState } from "../outline.js";
import { isChosenTask, select } from "../selection.js";
import { kindOf } from "../task-tools.js";

/**
 * @typedef {object} Column
 * @property {import("../shapes.js").RunSummary} run
 * @property {Record<string, string>} tasks the state of each
 * @property {string} label
 * @property {string} date in words
 * @property {boolean} isChosen
 */

/**
 * @param {Column[]} columns
 * @param {(column: Column) => unknown} cell
 */
export const cellsOf = (columns, cell) =>
  repeat(
    columns,
    ({ run }) => run.dag_run_id,
    (column) => html`<td class=${column.isChosen ? "chosen" : ""}>${cell(column)}</td>`,
  );

/**
 * @param {import("../outline.js").Entry} entry
 * @param {Column[]} columns
 * @param {import("../focus.js").TaskFocus} focus
 * @param {boolean} isOpen
 * @param {string | undefined} runId
 */
export function rowOf(entry, columns, focus, isOpen, runId) {
  const kind = kindOf(entry);
  const words = entry.name.split(/(?<=[_.])/).map((word) => html`${word}<wbr />`);
  const name = html`<span>${words} ${kind ? html`<small>${kind}</small>` : nothing}</span>`;
  const heading = entry.task
    ? html`<a class="plain" href=${select(runId, entry.id)} title=${entry.id}>${name}</a>`
    : html`<button aria-expanded=${isOpen} title=${entry.description ?? entry.id} @click=${() => focus.toggle(entry)}>
        ${icon(isOpen ? "down" : "right")}${name}
      </button>`;
  return html`<tr class=${focus.target === entry.key ? "target" : ""}>
    <th scope="row" style="--depth: ${around(entry).length}">${heading}</th>
    ${cellsOf(columns, (column) => cell(entry, column))}
  </tr>`;
}

/**
 * A group's cell leads to the task that gives the group its state.
 * @param {import("../outline.js").Entry} entry
 * @param {Column} column
 */
function cell({ id, task, taskIds }, { run, tasks, date, isChosen }) {
  const present = taskIds.filter((each) => Object.hasOwn(tasks, each));
  if (present.length === 0) return nothing;
  const state = overallState(present.map((each) => tasks[each]));
  const href = select(
    run.dag_run_id,
    present.find((each) => tasks[each] === state),
  );
  const isCurrent = Boolean(task) && isChosen && isChosenTask(id);
  return markLink(state, `${id} in the run ${date}`, href, { isCurrent, isStop: false });
}
