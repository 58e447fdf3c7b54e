// Every DAG with its recent runs, on a page of its own and on the overview.
import { choice, here, parameter } from "../core/address.js";
import { html, nothing, repeat } from "../core/html.js";
import { rounded } from "../core/numbers.js";
import { session } from "../core/session.js";
import { MINUTE, relative, stamp } from "../core/time.js";
import { heading } from "../core/values.js";
import { empty, loaded } from "../parts/blocks.js";
import { filter, pager } from "../parts/controls.js";
import { icon } from "../parts/icon.js";
import { chosen, liveList, menuFor, PAGE, searchFor, titledPage } from "../parts/server-list.js";
import { markLink } from "../parts/state.js";
import { table } from "../parts/table.js";
import { dagLink } from "./addresses.js";
import { pauseSwitch } from "./pause.js";
import { dateInWords } from "./run-date.js";
import { triggerButton } from "./trigger.js";

/**
 * @typedef {object} ListedDag
 * @property {string} dag_id
 * @property {string | null} description
 * @property {string[]} tags
 * @property {string[]} owners
 * @property {boolean} is_paused
 * @property {boolean} is_service
 * @property {string} schedule
 * @property {string} timezone
 * @property {string | null} next_run_after
 * @property {import("./shapes.js").RunSummary[]} runs the newest first
 */

const SHOWS = ["all", "failing", "running", "paused"];
const ORDERS = { "": "By name", last_run: "Last run first", next_run: "Next run first" };

/** @type {import("../parts/server-list.js").Column<ListedDag>[]} */
const COLUMNS = [
  { label: "Active", style: "narrow", cell: pauseSwitch },
  { label: "DAG", style: "name", cell: name },
  { label: "Schedule", style: "schedule", cell: (dag) => dag.schedule },
  { label: "Next run", style: "next", cell: nextRun },
  { label: "Recent runs", style: "runs", cell: recentRuns },
];
const ACTIONS = { label: html`<span class="unseen">Actions</span>`, style: "narrow", cell: triggerButton };

export const dagsPage = () =>
  titledPage("DAGs", "Those that the feeds bring, and those in the home's dags folder.", dagList(liveDags(), false));

export const liveDags = () =>
  liveList(
    "/api/console/dags",
    { search: parameter("search"), tag: parameter("tag"), show: choice("show", SHOWS), order: chosen("order", ORDERS) },
    1_500,
  );

/** @param {any} dags from `liveDags` */
export function dagList(dags, isTitled = true) {
  /** @param {string} show */
  const label = (show) => html`${heading(show)} <span class="count">${rounded(dags.data?.counts[show] ?? "")}</span>`;
  const tag = parameter("tag");
  const withoutTag = html`<a class="button on" href=${here({ tag: null, offset: null })} title="List every tag"
    >Tag: ${tag}${icon("cross")}</a
  >`;
  return html`<section class="card server-list">
    <header>
      ${isTitled ? html`<h2>DAGs</h2>` : nothing}
      <div class="tools">
        ${filter("Which DAGs", "show", SHOWS, /** @type {any} */ (label))} ${searchFor("Search DAGs")}
        ${menuFor("Order", "order", ORDERS)} ${tag === undefined ? nothing : withoutTag}
      </div>
    </header>
    ${loaded(dags, rows)}
  </section>`;
}

/** @param {{ rows: ListedDag[], total: number, counts: { all: number } }} answer */
function rows({ rows, total, counts }) {
  if (counts.all === 0)
    return empty("No DAGs yet", html`Each feed brings its own. For yours, put a YAML file in <code>dags/</code>.`);
  if (rows.length === 0)
    return empty("No DAG matches", html`Try other words, or <a href=${location.pathname}>list them all</a>.`);
  return html`<div class="dags">
      ${table(session.mayOperate ? [...COLUMNS, ACTIONS] : COLUMNS, rows, (dag) => dag.dag_id)}
    </div>
    ${pager({ size: PAGE, shown: rows.length, total, more: undefined })}`;
}

/** @param {ListedDag} dag */
function name({ dag_id: id, description, tags, owners }) {
  return html`<a href=${dagLink(id)}>${id}</a>
    ${tags.map((tag) => html`<a class="tag" href=${here({ tag, offset: null })}>${tag}</a> `)}
    <small>${[owners.join(", "), description].filter(Boolean).join(" · ")}</small>`;
}

/** @param {ListedDag} dag */
function nextRun({ is_paused: isPaused, next_run_after: next, timezone }) {
  if (isPaused || !next) return html`<span class="quiet">${isPaused ? "Paused" : "–"}</span>`;
  return html`${relative(next)}<small>${stamp(next, timezone, MINUTE)}</small>`;
}

/** @param {ListedDag} dag */
function recentRuns({ dag_id: dag, runs, timezone }) {
  if (runs.length === 0) return html`<span class="quiet">None yet</span>`;
  /** @param {import("./shapes.js").RunSummary} run */
  const link = (run) =>
    markLink(run.state, `run ${dateInWords(run, timezone)}`, dagLink(dag, { run: run.dag_run_id }), {
      isStop: run === runs[0],
    });
  return html`<div class="marks">${repeat(runs.toReversed(), (run) => run.dag_run_id, link)}</div>`;
}
