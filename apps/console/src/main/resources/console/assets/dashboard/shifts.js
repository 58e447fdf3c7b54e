// Moves times by the calendar, so that 08:00 stays 08:00 across a change of the clock.
import { DAY, SECOND } from "../core/time.js";
import { MONTHS, nearestEdge, timeOf, wallOf, windowStart } from "./windows.js";

/** @import {Grain, Period} from "./types.js" */

/** @typedef {{months?: number, days?: number, millis?: number}} Shift with one of the three */

/** @type {(time: number, zone: string) => number} */
function monthNumber(time, zone) {
  const date = new Date(wallOf(time, zone));
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

/** @type {(period: Period, zone: string) => boolean} */
export const isWholeMonths = ({ from, to }, zone) => [from, to].every((end) => windowStart(end, MONTHS, zone) === end);

/**
 * The shift that takes one time to another, in months if `byMonths`, or else in days if the clock reads the same.
 *
 * @type {(from: number, to: number, zone: string, byMonths: boolean) => Shift}
 */
export function shiftBetween(from, to, zone, byMonths) {
  if (byMonths) return { months: monthNumber(to, zone) - monthNumber(from, zone) };
  const days = (wallOf(to, zone) - wallOf(from, zone)) / DAY;
  return Number.isInteger(days) && days !== 0 ? { days } : { millis: to - from };
}

/**
 * A date that the other month lacks becomes the start of the month after it, so that the order of times is kept.
 *
 * @type {(time: number, shift: Shift, zone: string) => {time: number, exists: boolean}}
 */
function move(time, { months, days, millis }, zone) {
  if (millis !== undefined) return { time: time + millis, exists: true };
  const wall = wallOf(time, zone);
  /** @param {number} ahead */
  const month = (ahead) => Date.UTC(0, monthNumber(time, zone) - 1900 * 12 + ahead);
  const wanted = months === undefined ? wall + (days ?? 0) * DAY : wall - month(0) + month(months);
  const limit = months === undefined ? Infinity : month(months + 1);
  const found = timeOf(Math.min(wanted, limit), zone);
  return { time: found, exists: wanted < limit && wallOf(found, zone) === wanted };
}

/** @type {(time: number, shift: Shift, zone: string) => number} */
export const shifted = (time, shift, zone) => move(time, shift, zone).time;

/**
 * The period of the same length just before or after. That of whole months is as many whole months.
 *
 * @type {(period: Period, direction: number, zone: string) => Period}
 */
export function stepped(period, direction, zone) {
  const [near, far] = direction < 0 ? [period.from, period.to] : [period.to, period.from];
  const end = shifted(near, shiftBetween(far, near, zone, isWholeMonths(period, zone)), zone);
  return direction < 0 ? { from: end, to: near } : { from: near, to: end };
}

/**
 * The start of the window that stands for another after a shift. A leap day may have none, and so may an hour whose
 * counterpart the clock skips. A week or a month gets the nearest.
 *
 * @type {(start: number, shift: Shift, grain: Grain, zone: string) => number | undefined}
 */
export function counterpart(start, shift, grain, zone) {
  const { time, exists } = move(start, shift, zone);
  // Some zones skip midnight, and their day is still there.
  const isNeeded = grain.seconds * SECOND < DAY || (grain.seconds * SECOND === DAY && shift.months !== undefined);
  return exists || !isNeeded ? nearestEdge(time, grain, zone) : undefined;
}
