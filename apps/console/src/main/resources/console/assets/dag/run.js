import { path } from "../core/address.js";
import { get } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { session } from "../core/session.js";
import { duration, elapsed, stamp } from "../core/time.js";
import { facts, notice } from "../parts/blocks.js";
import { dataTable } from "../parts/data-table.js";
import { badge, describe } from "../parts/state.js";
import { runUrl } from "./addresses.js";
import { openCancel, openClearRun } from "./changes.js";
import { itemCount } from "./items.js";
import { isFailure } from "./outline.js";
import { select } from "./selection.js";

const TASKS_A_PAGE = 12;
const STARTERS = { timetable: "The schedule", backfill: "A backfill", asset: "Another DAG" };

/** `column` is the run in the grid, if it is there. An ended run is asked for again when that changes. */
export function liveRun(dag, id, column) {
  const url = runUrl({ dag_id: dag, dag_run_id: id });
  return live(url, 1_000, {
    slot: `run of ${dag}`,
    version: column?.run.end_date ? JSON.stringify(column) : undefined,
    async load(signal) {
      const [run, { graph, tasks }] = await Promise.all([
        get(url, { signal }),
        get(path`/api/console/dags/${dag}/runs/${id}`, { signal }),
      ]);
      return { run, graph, tasks: tasks.map((task) => ({ ...task, dag_id: dag, dag_run_id: id })) };
    },
  });
}

const TASK_COLUMNS = [
  {
    label: "Task",
    style: "name",
    value: (task) => task.task_id,
    cell: (task) =>
      html`<a href=${select(task.dag_run_id, task.task_id)}>${task.task_id}</a><small>${task.reason}</small>`,
  },
  { label: "State", value: (task) => describe(task.state).word, cell: (task) => badge(task.state) },
  { label: "Attempts", style: "number", cell: (task) => (itemCount(task) ? "–" : task.try_number) },
  {
    label: "Duration",
    style: "number",
    value: (task) => elapsed(task) ?? null,
    cell: (task) => (task.start_date ? duration(elapsed(task)) : "–"),
  },
];

export function runCard(dag, run, tasks) {
  const time = (instant) => instant && stamp(instant, dag.timezone);
  const failedFirst = (a, b) => isFailure(b.state) - isFailure(a.state);
  const rows = tasks.length > TASKS_A_PAGE ? tasks.toSorted(failedFirst) : tasks;
  return html`<section class="card" aria-label="Run">
    <header>
      <div>
        <span class="kind">Run</span>
        <h2>${run.dag_run_id} ${badge(run.state)}</h2>
      </div>
      <div class="tools">${session.mayOperate ? actions(run) : nothing}</div>
    </header>
    ${run.reason ? notice(run.state === "failed" ? "bad" : "busy", html`<span class="sentence">${run.reason}</span>`) : nothing}
    ${facts([
      ["Started", time(run.start_date)],
      ["Duration", run.start_date && duration(elapsed(run))],
      ["Started by", run.triggering_user_name ?? STARTERS[run.triggered_by]],
      ["Logical date", time(run.logical_date)],
      ["Conf", Object.keys(run.conf).length ? html`<code>${JSON.stringify(run.conf)}</code>` : null],
      ["Note", run.note],
    ])}
    ${dataTable(`tasks of ${runUrl(run)}`, TASK_COLUMNS, rows, TASKS_A_PAGE)}
  </section>`;
}

function actions(run) {
  const isActive = run.state === "queued" || run.state === "running";
  return html`${isActive ? html`<button class="button" @click=${() => openCancel(run)}>Cancel run</button>` : nothing}
    <button class="button" @click=${() => openClearRun(run)}>Clear run</button>`;
}
