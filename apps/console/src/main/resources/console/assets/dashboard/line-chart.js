import { amend, parameters } from "../core/address.js";
import { now } from "../core/clock.js";
import { clockText, DAY, SECOND, stamp } from "../core/time.js";
import { gapsBetween } from "../charts/points.js";
import { exclusionsIn } from "./exclusions.js";
import { bounds } from "./range.js";
import { zoom } from "./time-pickers.js";
import { dragged, WEEKS, windowEnd } from "./windows.js";

/** @import {Answer, Grain, Panel, ViewQuery} from "./types.js" */

/**
 * All that a chart has besides its lines.
 *
 * @type {(panel: Panel, query: ViewQuery, grain: Grain, answer: Answer, shown: Record<string, unknown[]>) => object}
 */
export function chartOf({ title, prefix, min, max, figures: [figure] }, query, grain, { rows }, shown) {
  const zone = query.feed.timezone;
  const step = grain.seconds * SECOND;
  const starts = [...new Set(rows.map((row) => Date.parse(row.time)))];
  const asked = bounds(query.range, now());
  // The first and the last window are drawn whole, although the range may end inside them.
  const from = Math.min(asked.from, starts[0] ?? Infinity);
  const to = Math.max(asked.to, starts.length ? windowEnd(starts[starts.length - 1], grain, zone) : -Infinity);
  const isFiltered = Object.keys(query.only).length > 0;
  const gaps = isFiltered
    ? []
    : gapsBetween(starts, step).map((/** @type {object} */ gap) => ({ ...gap, kind: "gap" }));
  const excluded = exclusionsIn(query.feed, { from, to }, shown)
    .filter(({ row }) => row.state !== "pending")
    .map((each) => ({ from: each.from, to: each.to, kind: each.isTotal ? "excluded" : "partly" }));
  /** @param {number} start */
  const windowName = (start) => {
    if (grain.isMonth) return `${clockText(start, zone, DAY).slice(0, 7)} ${zone}`;
    return `${grain.name === WEEKS.name ? "Week from " : ""}${stamp(start, zone, step)}`;
  };
  return {
    ...{ title, zone, from, to, step, min, max, isFiltered, windowName },
    unit: figure.unit,
    fromZero: figure.adds_up,
    lanes: query.lanes(grain),
    bands: [...gaps, ...excluded],
    hidden: parameters(`${prefix}hide`),
    onHide: (/** @type {string[]} */ hidden) => amend({ [`${prefix}hide`]: hidden }),
    onZoom: (/** @type {number[]} */ ...[left, right]) => zoom(dragged({ from: left, to: right }, grain, zone)),
  };
}
