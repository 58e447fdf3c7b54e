// Where windows start and end. As in the server, they follow the wall clock of the feed's zone.
import { DAY, HOUR, SECOND, toWall, WEEK } from "../core/time.js";

/** @import {Grain, Period} from "./types.js" */

const FIRST_MONDAY = 4 * DAY;

/** @type {Grain} */
export const DAYS = { name: "1d", seconds: DAY / SECOND };
/** @type {Grain} */
export const WEEKS = { name: "7d", seconds: WEEK / SECOND };
/** @type {Grain} Its seconds are those of the mean month. */
export const MONTHS = { name: "1mo", seconds: 2_629_746, isMonth: true };

/** @type {Map<string, number>} The browser is slow to give an offset, and a chart needs thousands at each draw. */
const offsets = new Map();

/** @type {(day: number, zone: string) => number} */
function offsetOfDay(day, zone) {
  const offset = offsets.get(`${zone} ${day}`) ?? toWall(day * DAY, zone) - day * DAY;
  offsets.set(`${zone} ${day}`, offset);
  return offset;
}

/** @type {(time: number, zone: string) => number} */
export function wallOf(time, zone) {
  const day = Math.floor(time / DAY);
  const offset = offsetOfDay(day, zone);
  return offset === offsetOfDay(day + 1, zone) ? time + offset : toWall(time, zone);
}

/**
 * When the clock first reads so. A reading that it skips is taken by the offset from before the change.
 *
 * @type {(wall: number, zone: string) => number}
 */
export function timeOf(wall, zone) {
  const day = Math.floor(wall / DAY);
  const [before, after] = [day - 1, day + 2].map((each) => wall - offsetOfDay(each, zone));
  return wallOf(before, zone) !== wall && wallOf(after, zone) === wall ? after : before;
}

/** @type {(value: number, step: number) => number} */
const into = (value, step) => ((value % step) + step) % step;

/** @type {(time: number, grain: Grain, zone: string, ahead: number) => number} */
function edge(time, { seconds, isMonth }, zone, ahead) {
  const [wall, step] = [wallOf(time, zone), seconds * SECOND];
  // The hour that the clock repeats is two windows.
  if (step <= HOUR) return time - into(wall, step) + ahead * step;
  if (!isMonth) return timeOf(wall - into(wall - FIRST_MONDAY, step) + ahead * step, zone);
  const date = new Date(wall);
  return timeOf(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + ahead), zone);
}

/** @type {(time: number, grain: Grain, zone: string) => number} */
export const windowStart = (time, grain, zone) => edge(time, grain, zone, 0);

/** @type {(time: number, grain: Grain, zone: string) => number} */
export const windowEnd = (time, grain, zone) => edge(time, grain, zone, 1);

/** @type {(time: number, grain: Grain, zone: string) => number} */
export const edgeFrom = (time, grain, zone) =>
  windowStart(time, grain, zone) === time ? time : windowEnd(time, grain, zone);

/** @type {(time: number, grain: Grain, zone: string) => number} */
export function nearestEdge(time, grain, zone) {
  const [start, end] = [windowStart(time, grain, zone), windowEnd(time, grain, zone)];
  return time - start <= end - time ? start : end;
}

/**
 * Every window that a period touches.
 *
 * @type {(period: Period, grain: Grain, zone: string) => Period}
 */
export const widened = ({ from, to }, grain, zone) => ({
  from: windowStart(from, grain, zone),
  to: edgeFrom(to, grain, zone),
});

/**
 * The windows whose middles a drag has crossed, or else the one that it lies in.
 *
 * @type {(period: Period, grain: Grain, zone: string) => Period}
 */
export function dragged(period, grain, zone) {
  const [from, to] = [period.from, period.to].map((time) => nearestEdge(time, grain, zone));
  const middle = (period.from + period.to) / 2;
  return from < to ? { from, to } : { from: windowStart(middle, grain, zone), to: windowEnd(middle, grain, zone) };
}

/**
 * The starts of the windows that start in a period.
 *
 * @type {(period: Period, grain: Grain, zone: string) => number[]}
 */
export function windowStarts({ from, to }, grain, zone) {
  const starts = [];
  for (let start = edgeFrom(from, grain, zone); start < to;) {
    starts.push(start);
    // Where a clock goes back by more than a window, the end that it gives may lie behind.
    start = Math.max(windowEnd(start, grain, zone), start + SECOND);
  }
  return starts;
}
