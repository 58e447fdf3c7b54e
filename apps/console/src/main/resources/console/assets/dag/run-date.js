// The one date by which a run is known on every page: the logical date, which is also what a backfill names.
import { clockText, DAY, MINUTE, SECOND, stamp } from "../core/time.js";

/** @typedef {{ logical_date: string | null, run_after: string }} DatedRun */

/**
 * A run that was triggered with no logical date goes by the time at which it was due.
 * @param {DatedRun} run
 */
export const dateOf = (run) => run.logical_date ?? run.run_after;

/**
 * The words that follow "run".
 * @param {DatedRun} run
 * @param {string} zone
 */
export const dateInWords = (run, zone) =>
  run.logical_date
    ? `for ${stamp(run.logical_date, zone, stepOf([run], zone))}`
    : `triggered at ${stamp(run.run_after, zone)}`;

/**
 * The coarsest of a day, a minute and a second that shows each run's logical date whole.
 * @param {{ logical_date: string | null }[]} runs
 * @param {string} zone
 */
export function stepOf(runs, zone) {
  const clocks = runs.flatMap(({ logical_date: date }) => (date ? [clockText(date, zone)] : []));
  if (clocks.every((clock) => clock.endsWith(" 00:00:00"))) return DAY;
  return clocks.every((clock) => clock.endsWith(":00")) ? MINUTE : SECOND;
}

/**
 * A label for each run. A time of day leaves no room for the year.
 * @param {DatedRun[]} runs
 * @param {string} zone
 */
export function dateLabels(runs, zone) {
  const step = stepOf(runs, zone);
  return runs.map((run) => {
    const own = run.logical_date ? step : Math.min(step, MINUTE);
    return clockText(dateOf(run), zone, own).slice(own === DAY ? 0 : "2026-".length);
  });
}
