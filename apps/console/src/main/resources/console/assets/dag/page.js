import { choice, here, offset, parameter, path, withQuery } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { MINUTE, relative, stamp } from "../core/time.js";
import { heading } from "../core/values.js";
import { empty, facts, listing, loaded, notice } from "../parts/blocks.js";
import { links } from "../parts/controls.js";
import { markdown } from "../parts/markdown.js";
import { badge } from "../parts/state.js";
import { dagUrl } from "./addresses.js";
import { backfillButton, backfillsUnderWay } from "./backfill.js";
import { durations } from "./durations.js";
import { graph } from "./graph/view.js";
import { grid, RUN_FILTERS, RUNS_A_PAGE } from "./grid/view.js";
import { pauseSwitch } from "./pause.js";
import { liveRun, runCard } from "./run.js";
import { taskCard } from "./task.js";
import { timeline } from "./timeline.js";
import { triggerButton } from "./trigger.js";

/** Each draws from the DAG, a page of its `runs`, and the `chosen` run with its tasks. */
const VIEWS = { grid, graph, timeline, durations };
const TEXTS = { docs, source };

export function dagPage(id) {
  const state = choice("state", RUN_FILTERS);
  const query = { state: state === "all" ? null : state, limit: RUNS_A_PAGE, offset: offset() };
  const runs = live(withQuery(path`/api/console/dags/${id}/grid`, query), 1_000, { slot: `grid ${id}` });
  return { title: id, body: loaded(live(`${dagUrl(id)}/details`, 3_000), (dag) => body(dag, runs)) };
}

function body(dag, runs) {
  const names = Object.keys({ ...VIEWS, ...TEXTS }).filter((name) => name !== "docs" || dag.doc_md);
  const tab = choice("tab", names);
  const tabs = names.map((name) => ({ label: heading(name), href: here({ tab: name }), isCurrent: name === tab }));
  return html`${header(dag)} ${warnings(dag)} ${backfillsUnderWay(dag)} ${links("tabs", "Views of the DAG", tabs)}
  ${tab in TEXTS ? TEXTS[tab](dag) : loaded(runs, (page) => workspace(dag, page, VIEWS[tab]))}`;
}

function header(dag) {
  const next = dag.is_paused ? null : dag.next_dagrun_run_after;
  return html`<header class="heading">
      <div>
        <a class="kind" href="/dags">DAG</a>
        <h1>${dag.dag_id} ${dag.is_paused ? badge("paused") : nothing}</h1>
        <p class="quiet">${dag.description}</p>
      </div>
      <div class="tools">${backfillButton(dag)} ${triggerButton(dag)}</div>
    </header>
    ${facts([
      ["Active", pauseSwitch(dag)],
      ["Schedule", dag.timetable_description],
      ["Next run", next && `${stamp(next, dag.timezone, MINUTE)}, ${relative(next)}`],
      ["Owner", dag.owners.join(", ") || null],
      ["File", dag.fileloc],
    ])}`;
}

function warnings({ is_stale: isStale, has_import_errors: isBroken, fileloc: file }) {
  if (isStale) return notice("warn", `This DAG is no longer in ${file}, so it does not run. Its past runs are kept.`);
  return isBroken
    ? notice("warn", html`${file} has an <a href="/">import error</a>. Its last good version runs meanwhile.`)
    : nothing;
}

function workspace(dag, runs, view) {
  const runId = parameter("run") ?? runs.runs[0]?.run.dag_run_id;
  const column = runs.runs.find(({ run }) => run.dag_run_id === runId);
  const chosen = runId === undefined ? undefined : liveRun(dag.dag_id, runId, column);
  return html`<div class="workspace">
    <div>${view({ dag, runs, runId, chosen: chosen?.data })}</div>
    <div class="details">${chosen ? loaded(chosen, (data) => details(dag, data)) : nothing}</div>
  </div>`;
}

function details(dag, { run, tasks }) {
  const name = parameter("task");
  if (name === undefined) return runCard(dag, run, tasks);
  const task = tasks.find((each) => each.task_id === name);
  return task
    ? taskCard(dag, task)
    : empty(`This run has no task ${name}`, "It ran another version of the DAG. Choose another run or task.");
}

function docs(dag) {
  return html`<section class="card" aria-label="Docs">${markdown(dag.doc_md)}</section>`;
}

function source(dag) {
  return html`<section class="card">
    ${loaded(live(path`/api/v2/dagSources/${dag.dag_id}`, 5_000), ({ content }) => listing(content))}
  </section>`;
}
