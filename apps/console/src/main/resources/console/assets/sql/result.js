import { localText } from "../core/time.js";

/**
 * @typedef {object} Answer
 * @property {string[]} columns
 * @property {string[]} types Spark's
 * @property {unknown[][]} rows
 * @property {boolean} truncated
 * @property {string} timezone that of the feeds which the query read
 */

/** @type {WeakMap<Answer, unknown[][]>} */
const converted = new WeakMap();

/**
 * The rows, with their times as the clock of the query's zone read. Those are the days that SQL's functions go by.
 *
 * @param {Answer} answer
 */
export function localRows(answer) {
  const { types, rows, timezone } = answer;
  /** @type {(value: unknown, index: number) => unknown} */
  const cell = (value, index) => (types[index] === "timestamp" && value !== null ? localText(value, timezone) : value);
  const local = converted.get(answer) ?? rows.map((row) => row.map(cell));
  converted.set(answer, local);
  return local;
}
