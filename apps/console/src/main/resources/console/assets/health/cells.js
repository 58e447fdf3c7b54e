// What the cells of a key's strip say, and where things lie on it. All cells are equally wide.
import { count, percent, rounded } from "../core/numbers.js";
import { clockText, DAY, MINUTE, toWall } from "../core/time.js";

/**
 * @typedef {{ key: string, expected: number[], received: number[] }} Counts
 *
 * @typedef {object} Exclusion
 * @property {number} id
 * @property {string | Record<string, string> | null} key
 * @property {string} from
 * @property {string} to
 * @property {string} reason
 * @property {string} created_by
 * @property {string} created_at
 * @property {"pending" | "applied"} state
 * @property {number} rows
 */

/** The share below which the server calls a key intermittent. */
const GOOD = 0.95;

export const LEVELS = {
  whole: "100%",
  most: "95% or more",
  half: "50% or more",
  few: "Under 50%",
  none: "Nothing",
  blank: "Not expected",
};

/**
 * @param {number} expected
 * @param {number} received
 * @returns {keyof typeof LEVELS}
 */
export function level(expected, received) {
  if (expected === 0) return "blank";
  if (received === 0 || received === expected) return received ? "whole" : "none";
  return received / expected >= GOOD ? "most" : received / expected >= 0.5 ? "half" : "few";
}

/**
 * One gradient paints a whole strip, so a year of 25 keys is 25 elements and not 9,000.
 * @param {Counts} counts
 */
export function gradient({ expected, received }) {
  const levels = expected.map((due, index) => level(due, received[index]));
  const stops = levels.flatMap((name, index) =>
    name === levels[index + 1] ? [] : [`var(--${name}) 0 ${((100 * (index + 1)) / levels.length).toFixed(3)}%`],
  );
  return `linear-gradient(90deg, ${stops.join(", ")})`;
}

/**
 * Rounding must not make a gap look like none, nor a few readings like nothing.
 * @param {number} part
 */
export const share = (part) => (part > 0 && part < 0.001 ? "< 0.1%" : percent(part < 1 ? Math.min(part, 0.999) : 1));

/**
 * Gives "91.7%, 22 of 24 periods", for the cells from one to another.
 * @param {Counts} counts
 * @param {number} first
 * @param {number} last
 */
export function tally(counts, first, last) {
  const total = (/** @type {number[]} */ values) => values.slice(first, last + 1).reduce((a, b) => a + b, 0);
  const [expected, received] = [total(counts.expected), total(counts.received)];
  if (expected === 0) return "nothing expected";
  return `${share(received / expected)}, ${rounded(received)} of ${count(expected, "period")}`;
}

/**
 * Whole days are named by the first and the last of them, and other spans by their ends.
 * @param {number} from
 * @param {number} to
 * @param {string} zone
 */
export function spanInWords(from, to, zone) {
  if ([from, to].every((time) => toWall(time, zone) % DAY === 0)) {
    const [first, last] = [clockText(from, zone, DAY), clockText(to - 1, zone, DAY)];
    return first === last ? first : `${first} through ${last}`;
  }
  return `${clockText(from, zone, MINUTE)} to ${clockText(to, zone, MINUTE).replace(`${clockText(from, zone, DAY)} `, "")}`;
}

/**
 * Where a time lies, from 0 to 1.
 * @param {number} time
 * @param {number[]} edges
 */
export function position(time, edges) {
  const next = edges.findIndex((edge) => edge > time);
  if (next <= 0) return next === 0 ? 0 : 1;
  return (next - 1 + (time - edges[next - 1]) / (edges[next] - edges[next - 1])) / (edges.length - 1);
}

/**
 * Whether an exclusion takes out any rows of a key.
 * @param {Exclusion} exclusion
 * @param {string} key
 * @param {string[]} columns of the feed's key
 */
export function touches({ key: marked }, key, columns) {
  if (marked === null || typeof marked === "string") return marked === null || marked === key;
  const values = columns.length === 1 ? [key] : key.split("|");
  return columns.every((column, index) => !Object.hasOwn(marked, column) || marked[column] === values[index]);
}
