// Which days the health page shows, and how long a cell of its grid is.
import { DAY, fromWall, HOUR, parseLength, toWall, WEEK } from "../core/time.js";

/** @typedef {{ from: number, to: number }} Span */

export const PRESETS = ["2d", "7d", "30d", "90d", "1y", "all"];

const USUAL = "30d";

/**
 * The midnight so many days after the one before the time.
 * @param {number} time
 * @param {number} days
 * @param {string} zone
 */
const midnight = (time, days, zone) => fromWall((Math.floor(toWall(time, zone) / DAY) + days) * DAY, zone);

/**
 * A preset is whole days up to today. If the data ended before those, it ends with the data, where else all is silence.
 * @param {{ range?: string, from?: string, to?: string }} asked by the address
 * @param {Span | undefined} data where the feed has rows
 * @param {string} zone
 * @param {number} now
 * @returns {Span & { name?: string }}
 */
export function healthRange(asked, data, zone, now) {
  const [from, to] = [Date.parse(asked.from ?? ""), Date.parse(asked.to ?? "")];
  if (from < to) return { from, to };
  const name = PRESETS.find((preset) => preset === asked.range) ?? USUAL;
  const end = data && data.to < now - Number(parseLength(USUAL)) ? data.to : midnight(now, 1, zone);
  if (name === "all") return { name, from: midnight(Math.min(data?.from ?? now, end - 1), 0, zone), to: end };
  return { name, from: midnight(end - 1, 1 - Number(parseLength(name)) / DAY, zone), to: end };
}

/**
 * The range before (-1) or after (1). Days stay whole across a change of the clocks.
 * @param {Span} range
 * @param {number} direction
 * @param {string} zone
 * @returns {Span}
 */
export function stepped({ from, to }, direction, zone) {
  const [start, end] = [toWall(from, zone), toWall(to, zone)];
  if (end - start < DAY) return { from: from + direction * (to - from), to: to + direction * (to - from) };
  const length = Math.ceil((end - start) / DAY) * DAY;
  return direction < 0
    ? { from: fromWall(start - length, zone), to: from }
    : { from: to, to: fromWall(start + 2 * length, zone) };
}

/**
 * The finest grain that gives at most some hundreds of cells. Hours would be mostly blank if a key reports more seldom.
 * @param {Span} range
 * @param {string} every how often a key should report, as in "15m"
 */
export function grainOf({ from, to }, every) {
  const isHourly = /^((\d+m)?(\d+s)?|1h)$/.test(every);
  if (isHourly && to - from <= WEEK + HOUR) return { name: "1h", word: "hour" };
  if (to - from <= 400 * DAY) return { name: "1d", word: "day" };
  return to - from <= 400 * WEEK ? { name: "7d", word: "week" } : { name: "1mo", word: "month" };
}
