// Which windows of a series hold only part of their readings.
import { percent } from "../core/numbers.js";

/** @import {Row} from "./types.js" */

const NEIGHBOURS = 3;
/** A pace is steady if most neighbours' counts lie this close to their median. */
const STEADY = 0.03;
const TOO_FEW = 0.95;

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * A window's count of readings as a share of its neighbours', if those come at a steady pace. This sees what
 * completeness cannot: an hour with ten of its sixty readings, under `every: 1h`.
 *
 * @type {(counts: number[], index: number) => number | undefined}
 */
function shareOfPace(counts, index) {
  const before = counts.slice(Math.max(0, index - NEIGHBOURS), index);
  const after = counts.slice(index + 1, index + 1 + NEIGHBOURS);
  // A sensor may change its pace for good, so the slower side sets the standard.
  const paces = [before, after].flatMap((side) => {
    const pace = median(side);
    return side.filter((each) => Math.abs(each - pace) <= pace * STEADY).length >= 2 ? [pace] : [];
  });
  const around = [...before, ...after];
  const matches = around.filter((each) => paces.some((pace) => Math.abs(each - pace) <= pace * STEADY));
  if (matches.length <= around.length / 2) return undefined;
  // A reading that drifts over the edge of its window is not missing.
  const drift = around.every((each) => each === around[0]) ? 0 : 1;
  const pace = Math.min(...paces);
  return counts[index] + drift >= pace ? 1 : counts[index] / pace;
}

/**
 * Why each incomplete window is so, by its start. Completeness is judged against the series' best, or one dead sensor
 * would rule out every window.
 *
 * @param {Row[]} rows of one series, in order, perhaps with `completeness`
 * @param {object} known
 * @param {string} [known.counter] the measure that counts all readings
 * @param {(start: number) => boolean} known.isCut whether the data starts or ends inside a window
 * @param {number} [known.firstWindow] is left out unless its count shows that it is whole
 * @param {number} [known.best] the completeness of a good window, if other series know better
 * @returns {Map<number, string>}
 */
export function incompleteWindows(rows, { counter, isCut, firstWindow, best = bestCompleteness(rows) }) {
  const counts = rows.map((row) => (counter ? row[counter] : 0));
  /** @type {(row: Row, start: number, index: number) => string | undefined} */
  const reason = ({ completeness }, start, index) => {
    if (typeof completeness === "number" && completeness < best * TOO_FEW) return `${percent(completeness)} complete`;
    if (isCut(start)) return "incomplete";
    const share = counter ? shareOfPace(counts, index) : undefined;
    if (share === undefined) return start === firstWindow ? "perhaps incomplete" : undefined;
    return share < TOO_FEW ? `${percent(share)} of the readings` : undefined;
  };
  return new Map(
    rows.flatMap((row, index) => {
      const start = Date.parse(row.time);
      const found = reason(row, start, index);
      return found ? [[start, found]] : [];
    }),
  );
}

/** @type {(rows: Row[]) => number} */
export const typicalCompleteness = (rows) => median(rows.map((row) => row.completeness ?? 0));

/** @type {(rows: Row[]) => number} A few windows do not show what is normal, so they are judged against a whole one. */
export const bestCompleteness = (rows) =>
  rows.length <= 2 * NEIGHBOURS ? 1 : rows.reduce((best, row) => Math.max(best, row.completeness ?? 0), 0);
