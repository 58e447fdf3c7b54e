// Completeness costs the server far more than a view's figures, so it is asked for apart from them, and seldom.
import { now } from "../core/clock.js";
import { DAY, MINUTE, parseLength, SECOND } from "../core/time.js";
import { pickedValues } from "./picks.js";
import { bounds } from "./range.js";
import { windowEnd } from "./windows.js";

/** @import {Grain, Row, Source, ViewQuery} from "./types.js" */

/** The server counts each key in each window, and in each day of a longer one. */
const MOST_COUNTS = 200_000;

/**
 * The parameter that adds completeness to an answer, if the feed can tell it for windows of that length.
 *
 * @type {(query: ViewQuery, seconds?: number) => {"with.completeness"?: boolean}}
 */
export const withCompleteness = ({ feed }, seconds = Infinity) =>
  feed.every && seconds * SECOND >= (parseLength(feed.every) || 0) ? { "with.completeness": true } : {};

/** @type {(query: ViewQuery, filter: Record<string, unknown[]>) => number} It is Infinity until that is known. */
function keyCount(query, filter) {
  const { feed, view } = query;
  const key = feed.identity.find((/** @type {string} */ column) => view.dimensions.includes(column));
  if (!key) return 1;
  return filter[key]?.length ?? pickedValues(feed, key)?.size ?? query.totals(key).data?.rows.length ?? Infinity;
}

/**
 * Whether the completeness of a query's windows can be had, and soon enough.
 *
 * @type {(query: ViewQuery, grain: Grain, filter?: Record<string, unknown[]>) => boolean}
 */
export function isJudged(query, grain, filter = {}) {
  if (!withCompleteness(query, grain.seconds)["with.completeness"]) return false;
  const { from, to } = bounds(query.range, now());
  return ((to - from) / Math.min(grain.seconds * SECOND, DAY)) * keyCount(query, filter) <= MOST_COUNTS;
}

/**
 * A source's rows, with their `completeness` once it has come.
 *
 * @param {Source} source
 * @param {ViewQuery} query
 * @param {Grain} grain
 * @param {string | null} [by]
 * @param {Record<string, unknown[]>} [filter] names the keys
 * @returns {Row[]}
 */
export function judgedRows({ data }, query, grain, by = null, filter = {}) {
  if (!data || !isJudged(query, grain, filter)) return data?.rows ?? [];
  const settled = query.over({ ...query.range, isSettled: true });
  /** @type {Row[]} */
  const judged = settled.windows(grain, by, { ...filter, ...withCompleteness(query) }).data?.rows ?? [];
  /** @param {Row} row */
  const idOf = (row) => `${row.time} ${by && JSON.stringify(row[by])}`;
  const known = new Map(judged.map((row) => [idOf(row), row.completeness]));
  // That answer may be from before the latest windows ended.
  const until = now() - 2 * MINUTE;
  return data.rows.map((row) =>
    windowEnd(Date.parse(row.time), grain, query.feed.timezone) <= until
      ? { ...row, completeness: known.get(idOf(row)) }
      : row,
  );
}
