// Times are milliseconds since 1970. A "wall" time is a zone's clock reading, counted as if the zone were UTC.
import { now } from "./clock.js";

export const SECOND = 1_000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

const UNITS = { ms: 1, s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: WEEK, y: 365 * DAY };
const WORDS = { day: DAY, hour: HOUR, minute: MINUTE, second: SECOND };

const offsetFormats = new Map();

function offsetAt(time, zone) {
  if (!offsetFormats.has(zone)) {
    // Java also writes a fixed offset as Z or UTC+02:00.
    const timeZone = zone.replace(/^Z$|^UT$/, "UTC").replace(/^(UTC?|GMT)(?=[+-])/, "");
    offsetFormats.set(zone, new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }));
  }
  const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d+):(\d+))?/.exec(offsetFormats.get(zone).format(time));
  return (sign === "-" ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
}

export const toWall = (time, zone) => time + offsetAt(time, zone);

export const fromWall = (wall, zone) => wall - offsetAt(wall - offsetAt(wall, zone), zone);

export const iso = (time) => new Date(time).toISOString();

/** Gives "2026-01-05 08:15:02" in the zone, less the parts that are finer than `step`. */
export function clockText(time, zone, step = SECOND) {
  const text = iso(toWall(new Date(time).getTime(), zone)).replace("T", " ");
  return text.slice(0, step >= DAY ? 10 : step >= MINUTE ? 16 : 19);
}

export const stamp = (time, zone, step) => `${clockText(time, zone, step)} ${zone}`;

/** Gives an ISO time as "2026-01-05T08:15:02+01:00", as the server's downloads do. It keeps any fraction of a second. */
export function localText(text, zone) {
  const time = Date.parse(text);
  if (!/^\d{4}-/.test(text) || Number.isNaN(time)) return text;
  const offset = offsetAt(time, zone);
  const [fraction = ""] = /\.\d*[1-9]/.exec(text) ?? [];
  return `${iso(time + offset).slice(0, 19)}${fraction}${offset < 0 ? "-" : "+"}${iso(Math.abs(offset)).slice(11, 16)}`;
}

/** The value of a datetime-local input. */
export const toInput = (time, zone) => clockText(time, zone, MINUTE).replace(" ", "T");

export const fromInput = (text, zone) => fromWall(Date.parse(`${text}Z`), zone);

/** Reads "15m" or "7d"; anything else is undefined. */
export function parseLength(text) {
  const [, count, unit] = /^([1-9]\d{0,3}|[1-9]\d{0,8}(?=s))(ms|[smhdwy])$/.exec(text) ?? [];
  return unit && count * UNITS[unit];
}

/** Gives "hour" or "15 minutes", to follow "last" or "per". */
export function lengthInWords(length) {
  const fits = ([, size]) => length % size === 0 && (size !== DAY || length !== DAY);
  const [word, size] = Object.entries(WORDS).find(fits) ?? ["second", SECOND];
  return length === size ? word : `${length / size} ${word}s`;
}

export function duration(length) {
  const whole = (unit, within) => Math.floor((length % within) / unit);
  if (length < SECOND) return `${Math.max(0, Math.round(length))} ms`;
  if (length < MINUTE) return `${(length / SECOND).toFixed(1)} s`;
  if (length < HOUR) return `${whole(MINUTE, HOUR)} min ${whole(SECOND, MINUTE)} s`;
  if (length < DAY) return `${whole(HOUR, DAY)} h ${whole(MINUTE, HOUR)} min`;
  return `${whole(DAY, Infinity)} d ${whole(HOUR, DAY)} h`;
}

/** How long a run or a task took, or has taken so far; undefined before it starts. */
export function elapsed({ start_date: start, end_date: end }) {
  return start ? (end ? Date.parse(end) : now()) - Date.parse(start) : undefined;
}

export function relative(time) {
  const ahead = new Date(time) - now();
  const length = Math.abs(ahead);
  if (length < 3 * SECOND) return "just now";
  const [size, unit] = [
    [DAY, "d"],
    [HOUR, "h"],
    [MINUTE, "min"],
    [SECOND, "s"],
  ].find(([size]) => length >= 1.5 * size);
  const text = `${Math.round(length / size)} ${unit}`;
  return ahead > 0 ? `in ${text}` : `${text} ago`;
}
