// Which stretch of time a dashboard shows, and at which grain. A range is a `length` that ends now, or `from` and `to`.
import { DAY, HOUR, parseLength, SECOND } from "../core/time.js";
import { MONTHS, WEEKS } from "./windows.js";

export const PRESETS = ["15m", "1h", "6h", "24h", "7d", "30d", "1y"];

const FEWEST_WINDOWS = 12;
const PLEASANT_WINDOWS = 800;
const MOST_WINDOWS = 20_000;

/** The range that the address asks for, if it does. `span` is where the data lies. */
export function askedRange({ range, from, to }, span) {
  if (Date.parse(from) < Date.parse(to)) return { name: `${from}/${to}`, from: Date.parse(from), to: Date.parse(to) };
  if (range === "all" && span) return { name: "all", ...span };
  return parseLength(range) && { name: range, length: parseLength(range) };
}

/** The recent past while data is arriving, and otherwise all of it, so that the first look always shows something. */
export function defaultRange(declared, views, span, now) {
  const finest = Math.min(...views.map((view) => view.grains[0].seconds)) * SECOND;
  const fitting = PRESETS.map(parseLength).find((length) => length >= HOUR && length >= finest * FEWEST_WINDOWS);
  const length = declared ?? fitting;
  // A length that nobody chose must not be mostly empty at its end.
  const reach = declared ?? Math.min(length, DAY);
  if (span && (span.to < now - reach || span.from > now)) return { name: "all", ...span };
  return { name: PRESETS.find((name) => parseLength(name) === length) ?? `${length / SECOND}s`, length };
}

export const bounds = (range, now) =>
  range.length ? { from: now - range.length, to: now } : { from: range.from, to: range.to };

/** A panel's own length, ending where the page's range does. It is at least one window, or it might hold none. */
export function ownRange(wanted, range, view, now) {
  const end = bounds(range, now).to;
  const length = Math.max(wanted, keptGrains(view, end - wanted, now)[0].seconds * SECOND);
  return range.length
    ? { name: `${length}`, length }
    : { name: `${length}/${range.name}`, from: end - length, to: end };
}

/** The grains that are served back to `from`, finest first. If none is, the one that goes back furthest. */
function keptGrains(view, from, now) {
  const keep = (grain) => parseLength(grain.keep) ?? Infinity;
  const kept = view.grains.filter((grain) => now - keep(grain) <= from);
  return kept.length ? kept : [view.grains.reduce((best, grain) => (keep(grain) > keep(best) ? grain : best))];
}

const windows = (grain, { from, to }) => (to - from) / (grain.seconds * SECOND);

export function usableGrains(view, range, now) {
  const period = bounds(range, now);
  const kept = keptGrains(view, period.from, now);
  return kept.filter((grain) => windows(grain, period) <= MOST_WINDOWS || grain === kept.at(-1));
}

/** A panel with a time axis follows picked dates that are longer than its own length. */
export function timeAxisRange(wanted, range, view, now) {
  const picked = range.length || range.name === "all" ? 0 : range.to - range.from;
  return picked >= wanted && picked <= MOST_WINDOWS * HOUR ? range : ownRange(wanted, range, view, now);
}

/** Weeks and months, which the server builds from a grain of a day or less if it keeps that for as long. */
export function builtGrains(view) {
  const isKept = (grain, built) => (parseLength(grain.keep) ?? Infinity) > built.seconds * SECOND + DAY;
  return [WEEKS, MONTHS].filter((built) =>
    view.grains.some((grain) => grain.seconds * SECOND <= DAY && isKept(grain, built)),
  );
}

/** The named grain if the range allows it, and otherwise the finest that still makes a legible line. */
export function chooseGrain(name, view, range, now) {
  const usable = usableGrains(view, range, now);
  return (
    [...usable, ...builtGrains(view)].find((grain) => grain.name === name) ??
    usable.find((grain) => windows(grain, bounds(range, now)) <= PLEASANT_WINDOWS) ??
    usable.at(-1)
  );
}
