// Lays another period's windows under those of a chart.
import { now } from "../core/clock.js";
import { precise } from "../core/numbers.js";
import { changeOf, changeText } from "./change.js";
import { during } from "./compared.js";
import { judgedRows } from "./completeness.js";
import { flawsOf, pointsOf } from "./line-series.js";
import { bounds } from "./range.js";
import { counterpart } from "./shifts.js";
import { windowEnd, windowStarts } from "./windows.js";

/** @import {Series} from "../charts/time-chart.js" */
/** @import {Shift} from "./shifts.js" */
/** @import {Grain, Panel, Period, Point, Row, ViewQuery} from "./types.js" */

/** @typedef {{points: Point[], starts: Map<number, number>, changes: Map<number, number | null>}} ComparedLine */

/**
 * @param {Panel} panel
 * @param {ViewQuery} query
 * @param {Grain} grain
 * @param {{shift: Shift, dates?: Period, filter: Record<string, unknown[]>}} comparison `filter` names the chart's keys
 */
export function comparedWindows(panel, query, grain, { shift, dates, filter }) {
  const zone = query.feed.timezone;
  const [figure] = panel.figures;
  /** @type {Map<number, number>} */
  const starts = new Map();
  for (const start of windowStarts(bounds(query.range, now()), grain, zone)) {
    const other = counterpart(start, shift, grain, zone);
    if (other !== undefined && other !== start && other < (dates?.to ?? Infinity)) starts.set(start, other);
  }
  const others = [...starts.values()].sort((a, b) => a - b);
  const period = { from: others[0], to: windowEnd(others.at(-1) ?? 0, grain, zone) };
  const base = during(query, period, "windows", true);
  const source = others.length ? base.windows(grain, panel.by, filter, panel.id) : {};
  /** @type {Row[]} */
  const rows = figure.adds_up ? judgedRows(source, base, grain, panel.by, filter) : (source.data?.rows ?? []);
  const rowsByKey = Map.groupBy(rows, (row) => (panel.by ? row[panel.by] : null));

  /**
   * A key's values in the other period, at the times of the chart. Incomplete sums have no change.
   *
   * @type {(key: unknown, line: Series) => ComparedLine & {against: Map<number, string>, flaws: Map<number, string>}}
   */
  function lineUnder(key, line) {
    const own = rowsByKey.get(key) ?? [];
    const [values, present] = [new Map(pointsOf(figure, own)), new Map(line.points)];
    const baseFlaws = figure.adds_up ? flawsOf(base, grain, own) : new Map();
    const [against, changes, flaws] = [new Map(), new Map(), new Map()];
    /** @type {Point[]} */
    const points = [];
    for (const [start, other] of starts) {
      const value = values.get(other);
      if (value === undefined) continue;
      const flaw = baseFlaws.get(other);
      const change = flaw || line.flaws?.has(start) ? null : changeOf(present.get(start), value);
      points.push([start, value]);
      changes.set(start, change);
      if (flaw) flaws.set(start, flaw);
      against.set(
        start,
        `${change === null ? "" : changeText(change)} against ${precise(value)}${flaw ? ` (${flaw})` : ""}`,
      );
    }
    return { points, starts, changes, against, flaws };
  }

  return { starts, lineUnder };
}
