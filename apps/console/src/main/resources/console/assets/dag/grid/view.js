// Runs across, with the newest at the right, and tasks down.
import { choice, here, parameter } from "../../core/address.js";
import { guard, html, nothing, repeat } from "../../core/html.js";
import { elapsed } from "../../core/time.js";
import { empty } from "../../parts/blocks.js";
import { filter, pager } from "../../parts/controls.js";
import { describe, markLink } from "../../parts/state.js";
import { focusOn } from "../focus.js";
import { visible } from "../outline.js";
import { dateInWords, dateLabels } from "../run-date.js";
import { noRuns, select } from "../selection.js";
import { taskTools } from "../task-tools.js";
import { onOccasion, show, zoomOnWheel } from "../viewport.js";
import { cellsOf, rowOf } from "./row.js";

/**
 * @typedef {import("../shapes.js").Workspace} Workspace
 * @typedef {import("./row.js").Column} Column
 */

export const RUNS_A_PAGE = 16;
export const RUN_FILTERS = ["all", "failed", "running"];

/** @param {Workspace} workspace */
export function grid(workspace) {
  const { dag, runs } = workspace;
  const state = choice("state", RUN_FILTERS);
  const none = state === "all" ? noRuns(dag) : empty(`No run is ${state}`, "Choose All to see the others.");
  return html`<section class="card">
    <header>
      <h2>Runs by task</h2>
      ${filter("Which runs", "state", RUN_FILTERS)}
    </header>
    ${runs.runs.length ? body(workspace) : none}
    ${pager({ size: RUNS_A_PAGE, shown: runs.runs.length, total: runs.total, more: undefined })}
  </section>`;
}

/** @param {Workspace} workspace */
function body({ dag, runs, runId, chosen }) {
  const task = parameter("task");
  const focus = focusOn(dag.dag_id, withLostTasks(runs), chosen?.tasks ?? [], task);
  const oldestFirst = runs.runs.toReversed();
  const labels = dateLabels(
    oldestFirst.map(({ run }) => run),
    dag.timezone,
  );
  const columns = oldestFirst.map((column, index) => ({
    ...column,
    label: labels[index],
    date: dateInWords(column.run, dag.timezone),
    isChosen: column.run.dag_run_id === runId,
  }));
  const isOpen = focus.search ? () => true : focus.isOpen;
  const entries = visible(focus.top, isOpen).filter((entry) => focus.isMatch(entry));
  const shared = JSON.stringify([
    here({ task: null, attempt: null }),
    columns.map(({ run, isChosen }) => [run.dag_run_id, isChosen]),
  ]);
  /**
   * With hundreds of tasks there are thousands of cells, so a row is drawn again only when it has changed.
   * @param {import("../outline.js").Entry} entry
   */
  const row = (entry) =>
    guard(
      [
        shared,
        String(entry.taskIds),
        String(columns.map(({ tasks }) => entry.taskIds.map((id) => tasks[id]))),
        isOpen(entry),
        focus.target === entry.key,
        task === entry.id,
        entry.task?.is_mapped,
        entry.task?.is_teardown,
      ],
      () => rowOf(entry, columns, focus, isOpen(entry), runId),
    );
  onOccasion(`${focus.moves} ${runId}`, showTarget);
  return html`${taskTools(focus)}
    <div class="scroller viewport" tabindex="0" role="group" aria-label="Grid" @wheel=${zoomOnWheel}>
      <table class="grid">
        ${head(columns, task)}
        <tbody>
          ${repeat(entries, (entry) => entry.key, row)}
        </tbody>
      </table>
    </div>
    <p class="caption">
      Each run has its logical date, in ${dag.timezone}.
      ${columns.some(({ run }) => !run.logical_date) ? html`One that has none has the time of its trigger, <i>in italics</i>.` : nothing}
    </p>`;
}

/**
 * Older runs may have tasks that the DAG has since lost.
 * @param {Workspace["runs"]} page
 */
function withLostTasks({ graph: { tasks, groups }, runs }) {
  const lost = new Set(runs.flatMap((column) => Object.keys(column.tasks)));
  tasks.forEach((task) => lost.delete(task.task_id));
  const plain = { type: "", after: [], group: null, is_mapped: false, is_teardown: false };
  return { groups, tasks: [...tasks, ...[...lost].map((id) => ({ ...plain, task_id: id }))] };
}

/**
 * @param {Column[]} columns
 * @param {string | undefined} task the chosen one
 */
function head(columns, task) {
  const longest = Math.max(1, ...columns.map(({ run }) => elapsed(run) ?? 0));
  /** @param {Column} column */
  const bar = ({ run }) =>
    html`<span class="column ${describe(run.state).tone}" style="--share: ${(elapsed(run) ?? 0) / longest}"></span>`;
  /** @param {Column} column */
  const date = ({ run, label }) => html`<span class="date ${run.logical_date ? "" : "triggered"}">${label}</span>`;
  /** @param {Column} column */
  const state = ({ run, date, isChosen }) =>
    markLink(run.state, `run ${date}`, select(run.dag_run_id), {
      isCurrent: isChosen && task === undefined,
      isStop: true,
    });
  return html`<thead>
    <tr class="heights">
      <th scope="row">Duration</th>
      ${cellsOf(columns, bar)}
    </tr>
    <tr class="dates">
      <th scope="row">Logical date</th>
      ${cellsOf(columns, date)}
    </tr>
    <tr>
      <th scope="row">Run</th>
      ${cellsOf(columns, state)}
    </tr>
  </thead>`;
}

/**
 * @param {HTMLElement} box
 * @param {boolean} isNew
 */
function showTarget(box, isNew) {
  if (isNew) box.scrollLeft = box.scrollWidth;
  /** @param {string} part */
  const sizeOf = (part) => box.querySelector(part)?.getBoundingClientRect();
  const covered = { top: sizeOf("thead")?.height, left: sizeOf("th")?.width };
  show(box, box.querySelector(".target td.chosen") ?? box.querySelector(".target td:last-child"), covered);
}
