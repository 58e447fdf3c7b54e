import { current, html, nothing } from "../core/html.js";
import { count, rounded } from "../core/numbers.js";
import { redraw } from "../core/screen.js";
import { bars } from "../charts/figures.js";
import { seriesColour, seriesDash } from "../charts/palette.js";
import { timeChart } from "../charts/time-chart.js";
import { empty } from "../parts/blocks.js";
import { labelOf, lineRows, overlaps, playing, possibleRoles, usualRoles } from "./chart-plan.js";
import { localRows } from "./result.js";

const MOST_BARS = 50;
const MOST_LINES = 24;
const ROLES = { time: "Time axis", label: "Label", measure: "Measure", none: "Not drawn" };

/** Each answer's roles and what they make of its rows, which would be slow to work out at every redraw. */
const plans = new WeakMap();

/** A chart for each measure, under its name: lines if there is a time axis, and bars otherwise. */
export function resultChart(answer) {
  if (!plans.has(answer)) plan(answer, usualRoles(answer));
  const { roles, draw } = plans.get(answer);
  return html`<div class="roles" role="group" aria-label="What each column is in the chart">
      ${answer.columns.map((name, index) => rolePicker(answer, roles, index))}
    </div>
    ${draw()}`;
}

const plan = (answer, roles) => plans.set(answer, { roles, draw: charts(answer, roles) });

function rolePicker(answer, roles, index) {
  const choose = ({ target: { value } }) => {
    const others = roles.map((role) => (role === "time" && value === "time" ? "none" : role));
    plan(answer, others.with(index, value));
    redraw();
  };
  return html`<label
    ><span class="label">${answer.columns[index]}</span>
    <select @change=${choose}>
      ${possibleRoles(answer.types[index]).map(
        (role) => html`<option value=${role} .selected=${current(role === roles[index])}>${ROLES[role]}</option>`,
      )}
    </select></label
  >`;
}

/** Gives a function that draws them. A chart paints only when it is given a new spec, as it must after a change of theme. */
function charts(answer, roles) {
  const measures = playing(roles, "measure");
  if (measures.length === 0) return () => empty("Nothing to draw", "A chart needs a column of numbers as its measure.");
  const by = playing(roles, "label").map((index) => answer.columns[index]);
  const title = (index) => `${answer.columns[index]}${by.length ? ` by ${by.join(" and ")}` : ""}`;
  if (!roles.includes("time")) return () => barCharts(localRows(answer), roles, measures, title);
  if (overlaps(answer.rows, roles))
    return () =>
      empty(
        "Some rows share their time and their label",
        "A line could show only one of them. Make a label of the column that tells them apart, or add them up with GROUP BY.",
      );
  return lineCharts(answer, roles, measures, title);
}

const barCharts = (rows, roles, measures, title) =>
  html`<div class="columns">
      ${measures.map(
        (index) =>
          html`<div>
            <h3>${title(index)}</h3>
            ${bars(rows.slice(0, MOST_BARS).map((row, at) => ({ label: labelOf(row, roles) || `Row ${at + 1}`, value: number(row[index]) })))}
          </div>`,
      )}
    </div>
    ${rows.length > MOST_BARS ? html`<p class="caption">The first ${MOST_BARS} of ${rounded(rows.length)} rows.</p>` : nothing}`;

function lineCharts({ columns, types, rows, timezone }, roles, measures, title) {
  const axis = roles.indexOf("time");
  const timed = rows.filter((row) => Number.isFinite(time(row[axis])));
  if (timed.length === 0) return () => empty("Nothing to draw", "No row has a time.");
  const times = timed.map((row) => time(row[axis])).sort((a, b) => a - b);
  const span = { zone: types[axis] === "timestamp" ? timezone : "UTC", from: times[0] - 1, to: times.at(-1) + 1 };
  const lines = lineRows(timed, roles);
  const series = (index) =>
    lines.slice(0, MOST_LINES).map((line, position) => ({
      label: line.label || columns[index],
      colour: seriesColour(position),
      dash: seriesDash(position),
      points: line.rows
        .map((row) => [time(row[axis]), number(row[index])])
        .filter(([, value]) => value !== null)
        .sort(([a], [b]) => a - b),
    }));
  const untimed = rows.length - timed.length;
  const specs = measures.map((index) => ({ ...span, title: title(index), series: series(index) }));
  return () => html`${lines.length > MOST_LINES ? html`<p class="caption">The first ${MOST_LINES} of ${rounded(lines.length)} lines.</p>` : nothing}
  ${untimed ? html`<p class="caption">Not drawn: ${count(untimed, "row")} with no time.</p>` : nothing}
  ${specs.map((spec) => html`<h3>${spec.title}</h3> ${timeChart({ ...spec })}`)}`;
}

/** NaN and the infinities come as text, and cannot be drawn. */
const number = (value) => (value !== null && Number.isFinite(Number(value)) ? Number(value) : null);

/** A time with no zone is drawn as it reads, and not moved by the browser's. */
const time = (text) => Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
