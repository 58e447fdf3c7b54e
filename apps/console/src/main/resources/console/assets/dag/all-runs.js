// The runs of every DAG.
import { choice, parameter } from "../core/address.js";
import { now } from "../core/clock.js";
import { html } from "../core/html.js";
import { duration, elapsed, iso, MINUTE, parseLength, stamp } from "../core/time.js";
import { ago } from "../parts/blocks.js";
import { filter } from "../parts/controls.js";
import { chosen, listCard, liveList, menuFor, searchFor, titledPage } from "../parts/server-list.js";
import { badge } from "../parts/state.js";
import { dagLink } from "./addresses.js";
import { stepOf } from "./run-date.js";

/**
 * @typedef {object} ListedRun
 * @property {string} dag_id
 * @property {string} timezone
 * @property {import("./shapes.js").RunSummary} run
 * @property {string | null} triggered_by
 * @property {string | null} reason
 */

const STATES = ["all", "failed", "running", "queued", "success"];
/** @type {Record<string, string>} */
const TYPES = {
  "": "Any type",
  scheduled: "Scheduled",
  manual: "Manual",
  backfill: "Backfill",
  asset_triggered: "After a DAG",
};
const RANGES = {
  "": "Due at any time",
  "1h": "Due in the last hour",
  "24h": "Due in the last 24 hours",
  "7d": "Due in the last 7 days",
};

/** @type {import("../parts/server-list.js").Column<ListedRun>[]} */
const COLUMNS = [
  {
    label: "Run",
    style: "name",
    cell: ({ dag_id: dag, run, reason }) =>
      html`<a href=${dagLink(dag, { run: run.dag_run_id })}>${dag}</a><small>${run.dag_run_id}</small>
        <small class=${run.state === "failed" ? "error" : ""} title=${reason ?? ""}>${reason}</small>`,
  },
  { label: "State", cell: ({ run }) => badge(run.state) },
  {
    label: "Logical date",
    cell: ({ run, timezone }) => (run.logical_date ? stamp(run.logical_date, timezone, stepOf([run], timezone)) : "–"),
  },
  { label: "Type", cell: ({ run, triggered_by: user }) => html`${TYPES[run.run_type]}<small>${user}</small>` },
  { label: "Started", cell: ({ run, timezone }) => (run.start_date ? ago(run.start_date, timezone) : "–") },
  { label: "Duration", style: "number", cell: ({ run }) => (run.start_date ? duration(elapsed(run)) : "–") },
];

export function runsPage() {
  const state = choice("state", STATES);
  const length = parseLength(chosen("range", RANGES));
  const source = liveList("/api/console/runs", {
    dag: parameter("dag"),
    run: parameter("run"),
    state: state === "all" ? null : state,
    type: chosen("type", TYPES),
    // In whole minutes, so that each draw does not ask a new question.
    from: length ? iso(Math.floor((now() - length) / MINUTE) * MINUTE) : null,
  });
  const filters = html`${filter("Which runs", "state", STATES)} ${searchFor("Search DAGs", "dag")}
  ${searchFor("Search run ids", "run")} ${menuFor("Type", "type", TYPES)} ${menuFor("When", "range", RANGES)}`;
  return titledPage(
    "Runs",
    "Of every DAG, the last to be due first.",
    listCard({
      noun: "run",
      filters,
      source,
      columns: COLUMNS,
      key: (row) => `${row.dag_id} ${row.run.dag_run_id}`,
      advice: "They show here once a schedule or an operator starts one.",
    }),
  );
}
