// A measure over time: in total, or for each of some keys.
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { heading } from "../core/values.js";
import { variantDash } from "../charts/palette.js";
import { timeChart } from "../charts/time-chart.js";
import { loaded } from "../parts/blocks.js";
import { changeText } from "./change.js";
import { changeLine, comparedCaption, NOT_COMPARED } from "./change-notes.js";
import { ComparedTotals, coveredBy, during } from "./compared.js";
import { judgedRows } from "./completeness.js";
import { saveLines } from "./downloads.js";
import { looksOf } from "./key-colours.js";
import { chartOf } from "./line-chart.js";
import { comparedWindows } from "./line-comparison.js";
import { lineKeys } from "./line-keys.js";
import { lineOf, usualOf } from "./line-series.js";
import { labelsOf } from "./picks.js";
import { bounds, chooseGrain } from "./range.js";
import { noValues } from "./row-panels.js";
import { edgeFrom, MONTHS, WEEKS } from "./windows.js";

/** @import {Series} from "../charts/time-chart.js" */
/** @import {ComparedLine} from "./line-comparison.js" */
/** @import {Answer, Panel, Row, ViewQuery} from "./types.js" */

/** @typedef {Series & {key?: unknown, compared?: ComparedLine}} Line one with no `key` is not of the view's rows */

const GRAIN_WORDS = { [WEEKS.name]: "weeks", [MONTHS.name]: "months" };

/**
 * @param {Panel} panel
 * @param {ViewQuery} asked
 * @param {ReturnType<typeof import("./compared.js").comparisonOf>} comparison
 */
export function linePanel(panel, asked, comparison) {
  const periods = comparison?.periods;
  const { feed } = asked;
  const [figure] = panel.figures;
  let [query, grain] = [asked, asked.grain(panel.grain ?? undefined)];
  if (periods && periods.grain.seconds > grain.seconds) {
    // The other period no longer has such fine windows.
    const to = edgeFrom(bounds(asked.range, now()).to, periods.grain, feed.timezone);
    query = during(asked, { from: periods.current.from, to }, "chart", false);
    grain = chooseGrain(periods.grain.name, query.view, query.range, now());
  }
  const { keys = [null], filter = {}, totals, note } = panel.by ? lineKeys(panel, query) : /** @type {any} */ ({});
  const source = keys.length ? query.windows(grain, panel.by, filter, panel.by ? panel.id : "") : totals;
  const usual = panel.usual && !panel.by ? usualOf(panel, query, grain) : [];
  const compared = periods && keys.length ? new ComparedTotals(asked, periods, panel.by) : undefined;
  const under = periods && compared && comparedWindows(panel, query, grain, { ...comparison, ...periods, filter });
  const label = panel.by ? labelsOf(feed, panel.by, query.range) : () => heading(figure.name);
  const looks = panel.by ? looksOf(`${feed.name} ${panel.by}`, keys) : [];

  const found = figure.adds_up && keys.length ? judgedRows(source, query, grain, panel.by, filter) : source.data?.rows;
  const rows = Map.groupBy(found ?? [], (/** @type {Row} */ row) => (panel.by ? row[panel.by] : null));
  const totalRows = new Map(compared?.source.data?.rows.map((row) => [compared.keyOf(row), row]));
  /** @param {unknown} key */
  const difference = (key) => compared?.difference(totalRows.get(key) ?? { [panel.by ?? ""]: key }, figure);
  /** @type {Line[]} */
  const series = keys.flatMap((/** @type {unknown} */ key, /** @type {number} */ index) => {
    const look = looks[index] && { colour: looks[index].colour, dash: variantDash(looks[index].variant) };
    const id = panel.by ? String(key) : figure.name;
    const line = { key, id, label: label(key), ...look, ...lineOf(figure, query, grain, rows.get(key) ?? []) };
    if (!under) return [line];
    const other = under.lineUnder(key, line);
    const style = look
      ? { id, label: line.label, colour: look.colour, isFaint: true }
      : { id: "compared", label: comparison.label, colour: "--quiet" };
    const change = difference(key);
    const legendNote = look && change && changeText(change.change) + (change.caveat ? "*" : "");
    return [
      { ...style, dash: [2, 2], isCompared: true, points: other.points, flaws: other.flaws },
      { ...line, note: legendNote, against: other.against, compared: other },
    ];
  });
  if (usual.length) series.unshift({ id: "usual", label: "Usual", colour: "--quiet", dash: [5, 4], points: usual });

  const whole = !panel.by && compared?.source.data && compared.baseSource.data && difference(null);
  const drawn = coveredBy(source, bounds(query.range, now()));
  const draw = (/** @type {Answer} */ answer) =>
    series.some((line) => line.points.length || line.open)
      ? html`${whole ? changeLine(whole, totalRows.get(null)?.[figure.name] ?? undefined) : nothing}
        ${timeChart({ ...chartOf(panel, query, grain, answer, filter), series, comparedStart: (/** @type {number} */ start) => under?.starts.get(start) })}
        ${compared ? comparedCaption(compared, panel.figures, drawn) : comparison ? NOT_COMPARED : nothing}`
      : noValues();
  const windows = GRAIN_WORDS[grain.name] ?? `${grain.name} windows`;
  return {
    note: [query.spanInWords(source), windows, figure.unit, note].filter(Boolean).join(" · "),
    download: source.data && (() => saveLines(panel, query, source, grain, series, filter)),
    body: loaded(source, draw),
  };
}
