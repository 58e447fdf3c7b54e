// Turns a view's windows into the series of a chart.
import { now } from "../core/clock.js";
import { DAY, HOUR, parseLength, SECOND, WEEK } from "../core/time.js";
import { isJudged, withCompleteness } from "./completeness.js";
import { exclusionsIn } from "./exclusions.js";
import { bestCompleteness, incompleteWindows } from "./incomplete.js";
import { bounds } from "./range.js";
import { usualPoints } from "./usual.js";
import { windowEnd, windowStart } from "./windows.js";

/** @import {Figure, Grain, Measure, Panel, Point, Row, ViewQuery} from "./types.js" */

/** A window is judged by so many on either side. */
const NEIGHBOURS = 3;

/** @type {(figure: Figure, rows: Row[]) => Point[]} */
export const pointsOf = ({ name }, rows) =>
  rows.filter((row) => typeof row[name] === "number").map((row) => [Date.parse(row.time), row[name]]);

/**
 * The measure that counts every reading, if windows of the grain should all have as many.
 *
 * @type {(query: ViewQuery, grain: Grain) => string | undefined}
 */
function counterOf({ view }, { seconds }) {
  if (seconds * SECOND > HOUR && seconds * SECOND !== DAY) return undefined;
  return view.measures.find((/** @type {Measure} */ m) => m.kind === "count" && !m.argument && !m.condition)?.name;
}

/**
 * Whether a window has not ended, or the data ends inside it.
 *
 * @type {(query: ViewQuery, grain: Grain) => (start: number) => boolean}
 */
function unfinished(query, grain) {
  const { feed, view } = query;
  const [until, slack] = [query.completeUntil(), parseLength(feed.every) || 1];
  return (start) => {
    const end = windowEnd(start, grain, feed.timezone);
    return end > until || end - (view.span?.to ?? Infinity) >= slack;
  };
}

/**
 * Why some windows are incomplete. A low count says so only in a feed whose keys report at a steady pace. For a mean
 * of several weeks, `isWary` also takes those that may be.
 *
 * @type {(query: ViewQuery, grain: Grain, rows: Row[], options?: {isWary?: boolean, best?: number}) => Map<number, string>}
 */
export function flawsOf(query, grain, rows, { isWary = false, best } = {}) {
  const { feed, view } = query;
  const [first, isUnfinished] = [view.span?.from ?? 0, unfinished(query, grain)];
  return incompleteWindows(rows, {
    counter: feed.every || isWary ? counterOf(query, grain) : undefined,
    isCut: (start) => start < first || isUnfinished(start),
    firstWindow: isWary ? windowStart(first, grain, feed.timezone) : undefined,
    best,
  });
}

/**
 * A sum or count in a last window that is unfinished would read as a fall, so it is set apart as `open`.
 *
 * @type {(figure: Figure, query: ViewQuery, grain: Grain, rows: Row[]) => {points: Point[], open?: Point, flaws?: Map<number, string>}}
 */
export function lineOf(figure, query, grain, rows) {
  const points = pointsOf(figure, rows);
  if (!figure.adds_up) return { points };
  const flaws = flawsOf(query, grain, rows);
  const last = points.at(-1);
  if (!last || !unfinished(query, grain)(last[0])) return { points, flaws };
  flaws.delete(last[0]);
  return { points: points.slice(0, -1), open: last, flaws };
}

/**
 * The mean of the same whole windows in the weeks before. It waits for all of them, so that it does not jump.
 *
 * @type {(panel: Panel, query: ViewQuery, grain: Grain) => Point[]}
 */
export function usualOf({ usual, figures }, query, grain) {
  if (grain.isMonth) return [];
  const zone = query.feed.timezone;
  const slack = HOUR + NEIGHBOURS * grain.seconds * SECOND;
  const judges = isJudged(query, grain);
  /** @type {Row[][]} */
  const weeks = Array.from({ length: usual }, (unused, index) => (index + 1) * WEEK).map(
    (shift) => query.earlier(grain, shift, slack, judges ? withCompleteness(query) : {}).data?.rows,
  );
  // Completeness tells what an exclusion of some of the keys takes away.
  const excluded = exclusionsIn(query.feed, { from: -Infinity, to: Infinity }).filter(
    ({ isTotal }) => isTotal || !judges,
  );
  if (!weeks.every(Boolean)) return [];
  const best = bestCompleteness(weeks.flat());
  const whole = weeks.map((rows) => {
    const flaws = flawsOf(query, grain, rows, { isWary: true, best });
    return pointsOf(figures[0], rows).filter(
      ([start]) =>
        !flaws.has(start) && !excluded.some(({ from, to }) => start < to && from < windowEnd(start, grain, zone)),
    );
  });
  return usualPoints(whole, bounds(query.range, now()), grain, zone);
}
