// What part each column of a result plays in its chart.
import { compare, keyLabel } from "../core/values.js";

/**
 * @typedef {"time" | "label" | "measure" | "none"} Role
 * @typedef {{types: string[], rows: unknown[][]}} Result
 */

/** @param {string} type */
const isTime = (type) => /^(timestamp|date)/.test(type);
/** @param {string} type */
const isWhole = (type) => /^(tiny|small|big)?int$/.test(type);
/** @param {string} type */
const isNumber = (type) => isWhole(type) || /^(float|double|decimal)/.test(type);

/** @type {(type: string) => Role[]} */
export const possibleRoles = (type) =>
  isTime(type) ? ["time", "label", "none"] : isNumber(type) ? ["measure", "label", "none"] : ["label", "none"];

/** @type {(roles: Role[], role: Role) => number[]} */
export const playing = (roles, role) => [...roles.keys()].filter((index) => roles[index] === role);

/** @type {(rows: unknown[][], indexes: number[]) => number} */
const distinct = (rows, indexes) => new Set(rows.map((row) => JSON.stringify(indexes.map((index) => row[index])))).size;

/**
 * Whether two rows would be the same point of the same line, so that one hid the other.
 *
 * @type {(rows: unknown[][], roles: Role[]) => boolean}
 */
export function overlaps(rows, roles) {
  const [time] = playing(roles, "time");
  const timed = rows.filter((row) => time !== undefined && row[time] !== null);
  return distinct(timed, [time, ...playing(roles, "label")]) < timed.length;
}

/**
 * The first time is the axis, numbers are measures, and the other columns name the lines or the bars.
 *
 * @param {Result} result
 */
export function usualRoles({ types, rows }) {
  const time = types.findIndex(isTime);
  /** @type {Role[]} */
  const roles = types.map((type, index) => (index === time ? "time" : isNumber(type) ? "measure" : "label"));
  if (time < 0) return playing(roles, "measure").length > 1 ? roles.with(0, "label") : roles;

  // A second time that only follows the first, such as a window's end, would make a line of each row.
  types.forEach((type, index) => {
    if (index !== time && isTime(type) && distinct(rows, [time, index]) === distinct(rows, [time])) roles[index] = "none";
  });
  // A whole number that tells the rows of a time apart, and that many times share, is a sensor's.
  const [first, second] = playing(roles, "measure");
  const isKey = second !== undefined && isWhole(types[first]) && 2 * distinct(rows, [first]) <= rows.length;
  return isKey && overlaps(rows, roles) && !overlaps(rows, roles.with(first, "label")) ? roles.with(first, "label") : roles;
}

/** @type {(row: unknown[], roles: Role[]) => string} */
export const labelOf = (row, roles) =>
  playing(roles, "label")
    .map((index) => keyLabel(row[index]))
    .join(" · ");

/**
 * The rows of each line, in the order of their labels.
 *
 * @type {(rows: unknown[][], roles: Role[]) => {label: string, rows: unknown[][]}[]}
 */
export function lineRows(rows, roles) {
  const labels = playing(roles, "label");
  /** @type {Map<string, {label: string, rows: unknown[][]}>} */
  const lines = new Map();
  for (const row of rows) {
    const key = JSON.stringify(labels.map((index) => row[index]));
    const line = lines.get(key) ?? { label: labelOf(row, roles), rows: [] };
    lines.set(key, line);
    line.rows.push(row);
  }
  return [...lines.values()].sort((a, b) => compare(a.label, b.label));
}
