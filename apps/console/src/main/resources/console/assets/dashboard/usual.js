import { mean } from "../core/numbers.js";
import { SECOND } from "../core/time.js";
import { counterpart } from "./shifts.js";
import { windowEnd, windowStarts } from "./windows.js";

/** @import {Grain, Period, Point} from "./types.js" */

/**
 * For each window of a period, the mean of the windows at the same time on the clock in earlier weeks. A window that a
 * change of the clock makes longer or shorter is left out.
 *
 * @param {Point[][]} weeks the whole windows of one week before, two weeks before, and so on
 * @param {Period} period
 * @param {Grain} grain
 * @param {string} zone
 * @returns {Point[]}
 */
export function usualPoints(weeks, period, grain, zone) {
  const values = weeks.map((points) => new Map(points));
  /** @param {number} start */
  const isOrdinary = (start) => windowEnd(start, grain, zone) - start === grain.seconds * SECOND;
  return windowStarts(period, grain, zone).flatMap((start) => {
    const seen = values.flatMap((week, index) => {
      const then = counterpart(start, { days: -7 * (index + 1) }, grain, zone);
      return then !== undefined && isOrdinary(then) ? (week.get(then) ?? []) : [];
    });
    return seen.length ? [[start, mean(seen)]] : [];
  });
}
