// Which two periods a comparison sets side by side.
import { DAY, parseLength, SECOND } from "../core/time.js";
import { bounds } from "./range.js";
import { isWholeMonths, shiftBetween, shifted } from "./shifts.js";
import { edgeFrom, nearestEdge, windowStart } from "./windows.js";

/** @import {Shift} from "./shifts.js" */
/** @import {Grain, Period, Range, View} from "./types.js" */

/** @typedef {{name: string, label: string, shift?: Shift, dates?: Period}} Comparison */

/** @type {Comparison[]} */
export const COMPARISONS = [
  { name: "previous", label: "The period before" },
  { name: "week", label: "A week before", shift: { days: -7 } },
  { name: "year", label: "Last year, same dates", shift: { months: -12 } },
  { name: "52w", label: "Last year, same weekdays", shift: { days: -364 } },
];

/**
 * Reads one of the names above, or two times with a slash between them.
 *
 * @type {(text: string | undefined) => Comparison | undefined}
 */
export function askedComparison(text = "") {
  const [from, to] = text.split("/").map(Date.parse);
  if (from < to) return { name: text, label: "Other dates", dates: { from, to } };
  return COMPARISONS.find(({ name }) => name === text);
}

/** @type {(comparison: Comparison, period: Period, zone: string) => Shift} */
function shiftOf({ shift, dates }, period, zone) {
  if (shift) return shift;
  const byMonths = isWholeMonths(period, zone);
  return dates
    ? shiftBetween(period.from, dates.from, zone, byMonths && isWholeMonths(dates, zone))
    : shiftBetween(period.to, period.from, zone, byMonths);
}

/**
 * The finest grain that a total can end on at that time. It must be kept for all of the next coarser window.
 *
 * @type {(view: View, time: number, now: number, zone: string) => Grain}
 */
export function finestAt({ grains }, time, now, zone) {
  /** @param {Grain} grain */
  const oldest = (grain) => now - (parseLength(grain.keep) || Infinity);
  return (
    grains.find((grain, index) => oldest(grain) <= windowStart(time, grains[index + 1] ?? grain, zone)) ??
    grains.reduce((best, grain) => (oldest(grain) < oldest(best) ? grain : best))
  );
}

/**
 * The time that a view's data stands for. A last reading at 23:00 under `every: 1h` is that of the hour up to midnight.
 *
 * @type {(span: Period, view: View, every: string | null, zone: string) => Period}
 */
export function filledSpan(span, view, every, zone) {
  const period = { name: "", seconds: (parseLength(every) || 0) / SECOND };
  if (!period.seconds || DAY % (period.seconds * SECOND) !== 0) return span;
  const last = windowStart(span.to - 1, view.grains[0], zone);
  return windowStart(last, period, zone) === last ? { ...span, to: edgeFrom(span.to, period, zone) } : span;
}

/**
 * Like is compared with like: both periods are cut on windows that both still have, and if the range runs on past the
 * last whole window of data, the other period stops at the same point. It is undefined if no such window is left.
 *
 * @param {Comparison} comparison
 * @param {Range} range
 * @param {View} view
 * @param {{now: number, until: number, zone: string}} clock `until` is where the data is whole up to
 * @returns {{current: Period, base: Period, shift: Shift, grain: Grain} | undefined}
 */
export function comparedPeriods(comparison, range, view, { now, until, zone }) {
  const asked = /** @type {Period} */ (bounds(range, now));
  const earliest = Math.min(asked.from, shifted(asked.from, shiftOf(comparison, asked, zone), zone));
  const grain = finestAt(view, earliest, now, zone);
  const snap = range.length ? windowStart : edgeFrom;
  const whole = { from: snap(asked.from, grain, zone), to: snap(asked.to, grain, zone) };
  const current = { from: whole.from, to: Math.min(whole.to, windowStart(until, grain, zone)) };
  if (current.from >= current.to) return undefined;
  const shift = shiftOf(comparison, whole, zone);
  const [from, reached] = [current.from, current.to].map((end) => nearestEdge(shifted(end, shift, zone), grain, zone));
  const last = comparison.dates && edgeFrom(comparison.dates.to, grain, zone);
  const to = last === undefined ? reached : current.to < whole.to ? Math.min(reached, last) : last;
  return { current, base: { from, to }, shift, grain };
}
