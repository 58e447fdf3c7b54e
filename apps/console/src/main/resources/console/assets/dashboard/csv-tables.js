// The rows and the name of a panel's download.
import { clockText, DAY, iso, MINUTE, SECOND } from "../core/time.js";
import { DAYS, wallOf, windowStart } from "./windows.js";

/** @import {Period} from "./types.js" */

const LONGEST_TITLE = 80;

/**
 * The zone's time with its offset, as in 2026-10-23T00:00:00+02:00.
 *
 * @type {(time: number, zone: string) => string}
 */
export function localTime(time, zone) {
  const offset = wallOf(time, zone) - time;
  return `${iso(time + offset).slice(0, 19)}${offset < 0 ? "-" : "+"}${iso(Math.abs(offset)).slice(11, 16)}`;
}

/** @type {(period: Period, zone: string) => string} */
function periodInName({ from, to }, zone) {
  if ([from, to].every((end) => windowStart(end, DAYS, zone) === end)) {
    return [...new Set([from, Math.max(from, to - 1)].map((time) => clockText(time, zone, DAY)))].join("_to_");
  }
  const step = from % MINUTE === 0 && to % MINUTE === 0 ? MINUTE : SECOND;
  return [from, to].map((end) => clockText(end, zone, step).replace(" ", "T").replaceAll(":", "")).join("_to_");
}

/** @type {(text: string) => string} */
const slug = (text) =>
  text
    .toLowerCase()
    .replace(/['’]/g, "")
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .slice(0, LONGEST_TITLE)
    .replace(/^-|-$/g, "");

/**
 * Gives traffic_speed-by-sensor_2026-10-01_to_2026-10-31.csv. Whole days are named by the first and the last.
 *
 * @param {{name: string, timezone: string}} feed
 * @param {string} title
 * @param {Period | undefined} period
 * @param {string[]} [filters] the chosen hours and days
 */
export const fileName = (feed, title, period, filters = []) =>
  `${[feed.name, slug(title), period && periodInName(period, feed.timezone), ...filters.map(slug)].filter(Boolean).join("_")}.csv`;

/** @typedef {{name: string, cells: Iterable<[number, unknown]>}} Column values by the start of their window */

/**
 * A row for each window that any column has, and a column for each series.
 *
 * @type {(columns: Column[], zone: string) => unknown[][]}
 */
export function wideTable(columns, zone) {
  const cells = columns.map((column) => new Map(column.cells));
  const times = [...new Set(cells.flatMap((each) => [...each.keys()]))].sort((a, b) => a - b);
  return [
    ["time", ...columns.map(({ name }) => name)],
    ...times.map((time) => [localTime(time, zone), ...cells.map((each) => each.get(time) ?? null)]),
  ];
}

/** @type {(change: number | null) => number | null} */
export const inPerCent = (change) => (change === null ? null : Number((change * 100).toFixed(2)));
