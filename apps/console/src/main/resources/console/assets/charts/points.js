/** A pause this many times the usual one breaks the line. */
const GAP = 3;
/** In a series that keeps its pace, one missing point does. */
const STEADY_GAP = 1.5;
const STEADY_SHARE = 0.8;

/** The longest pause that is no gap. */
function longestPause(times, step) {
  const pauses = times.slice(1).map((time, index) => time - times[index]);
  if (pauses.length < GAP && step) return step * GAP;
  const usual = pauses.toSorted((a, b) => a - b)[Math.floor(pauses.length / 2)];
  const onPace = pauses.filter((pause) => pause <= usual * STEADY_GAP).length;
  return usual * (onPace >= pauses.length * STEADY_SHARE ? STEADY_GAP : GAP);
}

/** The `{from, to}` of each gap between the starts of windows. */
export function gapsBetween(starts, step) {
  const longest = longestPause(starts, step);
  return starts
    .slice(1)
    .flatMap((to, index) => (to - starts[index] > longest ? { from: starts[index] + step, to } : []));
}

/**
 * Turns `[time, value]` pairs into the two columns that a plot takes, with a null in each gap. What counts as a gap
 * follows the series' own pace, so hourly readings shown by the minute still make a line. Where only some hours
 * or days are chosen, `isStrict` joins only adjoining windows.
 */
export function withGaps(points, step, isStrict = false) {
  const times = points.map(([time]) => time);
  const longest = isStrict ? step * STEADY_GAP : longestPause(times, step);
  const broken = points.flatMap((point, index) =>
    times[index + 1] - point[0] > longest ? [point, [point[0] + 1, null]] : [point],
  );
  return [broken.map(([time]) => time), broken.map(([, value]) => value)];
}

/** The points of `withGaps` that have no neighbour, and so are on no line. */
export function lonely([times, values]) {
  const isMissing = (index) => (values[index] ?? null) === null;
  return times.flatMap((time, index) =>
    !isMissing(index) && isMissing(index - 1) && isMissing(index + 1) ? [[time, values[index]]] : [],
  );
}

/** Joins the starts of windows into `[from, to]` stretches. A day may last 25 hours, hence the slack. */
export function stretches(starts, step) {
  const joined = [];
  for (const start of starts) {
    const last = joined.at(-1);
    if (last && start - last[1] < step / 2) last[1] = start + step;
    else joined.push([start, start + step]);
  }
  return joined;
}
