// The change between two periods' figures, and what a reader must know before trusting it.
import { count, percent, rounded } from "../core/numbers.js";
import { DAY, duration, HOUR } from "../core/time.js";

/** @import {Period, Row} from "./types.js" */

/** So little of a period may lack data, or its completeness differ, without a word about it. */
const SLACK = 0.02;

const signed = new Intl.NumberFormat("en", {
  style: "percent",
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
  signDisplay: "exceptZero",
});

/**
 * The change as a share of the base's size, so that a rise from below zero is a rise. A rise from zero has none.
 *
 * @type {(value: unknown, base: unknown) => number | null}
 */
export function changeOf(value, base) {
  if (typeof value !== "number" || typeof base !== "number") return null;
  if (base === 0) return value === 0 ? 0 : null;
  return (value - base) / Math.abs(base);
}

/** @type {(change: number | null) => string} */
export const changeText = (change) => (change === null ? "–" : signed.format(change));

/**
 * Whether the data starts or ends well inside a period, so that its sums are too low.
 *
 * @type {(period: Period, data: Period) => boolean}
 */
export const isPartial = ({ from, to }, data) =>
  Math.min(to, data.to) - Math.max(from, data.from) < (to - from) * (1 - SLACK);

/** @type {(length: number) => string} */
function inWords(length) {
  if (length % DAY === 0) return count(length / DAY, "day");
  return length % HOUR === 0 ? count(length / HOUR, "hour") : duration(length);
}

/**
 * Says so if two periods differ in length, as months do, and days on which the clock changes. With two sums of long
 * periods, it adds the change per day.
 *
 * @type {(current: Period, base: Period, sums?: [unknown, unknown]) => string | undefined}
 */
export function lengthCaveat(current, base, [value, other] = [null, null]) {
  const exact = [current, base].map(({ from, to }) => to - from);
  const areLong = exact.every((length) => length > 3 * DAY && (length + HOUR) % DAY <= 2 * HOUR);
  const [first, second] = areLong ? exact.map((length) => Math.round(length / DAY) * DAY) : exact;
  if (first === second) return undefined;
  const words = `${inWords(first)} against ${inWords(second)}`;
  const daily = areLong && typeof value === "number" ? changeOf((value * second) / first, other) : null;
  return daily === null ? words : `${words}, ${changeText(daily)} per day`;
}

/**
 * The same for chosen kinds of day, of which two months may have 22 and 20.
 *
 * @type {(days: number, baseDays: number, sums?: [unknown, unknown]) => string | undefined}
 */
export function daysCaveat(days, baseDays, [value, other] = [null, null]) {
  if (days === baseDays || days === 0 || baseDays === 0) return undefined;
  const words = `${count(days, "day")} with data against ${baseDays}`;
  const daily = typeof value === "number" ? changeOf((value * baseDays) / days, other) : null;
  return daily === null ? words : `${words}, ${changeText(daily)} per day`;
}

/** @type {(row: Row | undefined, base: Row | undefined) => string | undefined} */
export function completenessCaveat(row, base) {
  const [first, second] = [row?.completeness, base?.completeness];
  if (typeof first !== "number" || typeof second !== "number" || Math.abs(first - second) < SLACK) return undefined;
  return `${percent(first)} complete against ${percent(second)}`;
}

/** @type {(base: unknown) => string} */
export const againstText = (base) =>
  typeof base === "number" ? `against ${rounded(base)}` : "nothing to compare with";
