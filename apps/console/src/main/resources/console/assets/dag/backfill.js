import { withQuery } from "../core/address.js";
import { send } from "../core/api.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count } from "../core/numbers.js";
import { session } from "../core/session.js";
import { clockText, DAY, fromInput, iso, MINUTE, stamp, WEEK } from "../core/time.js";
import { loaded, notice } from "../parts/blocks.js";
import { openDialog } from "../parts/dialog.js";
import { perform, toast } from "../parts/toast.js";
import { paramFields } from "./param-fields.js";
import { confOf } from "./params.js";
import { stepOf } from "./run-date.js";

const URL = "/api/v2/backfills";
const DATES_SHOWN = 100;

/** Only a DAG that follows the clock has past intervals. */
const hasIntervals = (dag) => dag.timetable_summary && !dag.is_service && !/^(after |@once$)/.test(dag.timetable_summary);

export const backfillButton = (dag) =>
  session.mayOperate && hasIntervals(dag)
    ? html`<button class="button" @click=${() => openBackfill(dag)}>Backfill</button>`
    : nothing;

export function backfillsUnderWay(dag) {
  if (!hasIntervals(dag)) return nothing;
  const all = live(withQuery(URL, { dag_id: dag.dag_id, order_by: "-id", limit: 5 }), 3_000).data?.backfills ?? [];
  const time = (instant) => stamp(instant, dag.timezone, MINUTE);
  const cancel = ({ id }) =>
    html`<button class="button" @click=${() => perform(() => send("PUT", `${URL}/${id}/cancel`))}>
      Cancel backfill
    </button>`;
  return all
    .filter((backfill) => !backfill.completed_at)
    .map((backfill) =>
      notice(
        "busy",
        `A backfill from ${time(backfill.from_date)} to ${time(backfill.to_date)} is ${backfill.is_paused ? "paused" : "under way"}.`,
        session.mayOperate ? cancel(backfill) : nothing,
      ),
    );
}

function openBackfill(details) {
  const { dag_id: dag, timezone: zone } = details;
  const day = (ago) => clockText(now() - ago, zone, DAY);
  const first = { from: `${day(WEEK)}T00:00`, to: `${day(DAY)}T23:59`, repeat: "none", most: "1" };
  const request = (values) => ({
    dag_id: dag,
    from_date: iso(fromInput(values.from, zone)),
    to_date: iso(fromInput(values.to, zone)),
    reprocess_behavior: values.repeat,
    max_active_runs: Number(values.most) || 1,
  });
  openDialog({
    title: `Backfill ${dag}`,
    action: "Start the backfill",
    values: first,
    body: (values) =>
      html`<p class="quiet">A run's logical date is the start of the interval that it covers. Times are in ${zone}.</p>
        ${fields(first)} ${paramFields(details)} ${values.from && values.to ? preview(request(values), zone) : nothing}`,
    async submit(values) {
      await send("POST", URL, { ...request(values), dag_run_conf: confOf(details, values) });
      toast("The backfill has started.");
    },
  });
}

const fields = (first) =>
  html`<div class="pair">
    <label class="field"
      >First logical date <input name="from" type="datetime-local" max="9999-01-01T00:00" value=${first.from} required
    /></label>
    <label class="field"
      >Last logical date <input name="to" type="datetime-local" max="9999-01-01T00:00" value=${first.to} required
    /></label>
    <label class="field"
      >Dates that have a run
      <select name="repeat">
        <option value="none">Leave them</option>
        <option value="failed">Repeat failed ones</option>
        <option value="completed">Repeat all ended ones</option>
      </select>
    </label>
    <label class="field">Runs at once <input name="most" type="number" min="1" value=${first.most} required /></label>
  </div>`;

function preview(request, zone) {
  const load = (signal) => send("POST", `${URL}/dry_run`, request, { signal });
  return loaded(
    live(JSON.stringify(request), Infinity, { load, slot: "preview" }),
    ({ backfills: dates }) => {
      const shown = dates.slice(0, DATES_SHOWN);
      const step = stepOf(shown, zone);
      return html`<div class="preview" aria-live="polite">
        <strong
          >This starts
          ${count(dates.length, "run")}${dates.length > DATES_SHOWN ? `; the first ${DATES_SHOWN} are` : ""}</strong
        >
        <ul>
          ${shown.map((each) => html`<li>${stamp(each.logical_date, zone, step)}</li>`)}
        </ul>
      </div>`;
    },
  );
}
