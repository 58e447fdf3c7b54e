// The keys, hours and days that the page's address picks.
import { parameter, parameters } from "../core/address.js";
import { now } from "../core/clock.js";
import { keyLabel } from "../core/values.js";
import { bounds } from "./range.js";
import { liveSites, siteNames } from "./site-names.js";
import { groupColumns } from "./site-table.js";

/** @import {Feed, Range} from "./types.js" */

export const HOURS = "only.hours";
export const DAY_KINDS = "only.days";

/** @type {Record<string, string>} */
export const DAY_KIND_NAMES = {
  weekday: "Weekdays",
  weekend: "Weekends",
  holiday: "Holidays",
  "weekend,holiday": "Weekends and holidays",
};

/** @param {string} dimension or a site's column, as in site.district */
export const keyParameter = (dimension) => `key.${dimension}`;

/** @param {string} name */
export const isOfSite = (name) => name.startsWith("site.");

/** @type {(feed: Feed, columns: string[]) => boolean} */
const hasSites = (feed, columns) => feed.sites !== null && columns.includes(feed.sites.key);

/** The dimensions and sites' columns of which some values are picked. */
export const pickedNames = () =>
  [...new Set(new URLSearchParams(location.search).keys())].flatMap((name) => /^key\.(.+)/.exec(name)?.[1] ?? []);

/** @type {(feed: Feed, dimensions: string[]) => string[]} */
export function siteColumns(feed, dimensions) {
  const table = hasSites(feed, dimensions) && liveSites(feed);
  return table ? groupColumns(table) : [];
}

/**
 * The picks that can narrow rows with these columns.
 *
 * @type {(feed: Feed, columns: string[]) => Record<string, string[]>}
 */
export const keyFilters = (feed, columns) =>
  Object.fromEntries(
    pickedNames()
      .filter((name) => (isOfSite(name) ? hasSites(feed, columns) : columns.includes(name)))
      .map((name) => [name, parameters(keyParameter(name))]),
  );

/**
 * Words for the picks that rows with these columns cannot follow.
 *
 * @type {(feed: Feed, columns: string[]) => string | undefined}
 */
export function unheededPicks(feed, columns) {
  const heeded = keyFilters(feed, columns);
  const names = pickedNames().filter((name) => !(name in heeded));
  return names.length ? `not narrowed by ${names.join(" or ")}` : undefined;
}

/**
 * A column's values that the picks leave in, by themselves or through their sites. It is undefined for all values.
 *
 * @type {(feed: Feed, column: string) => Set<string> | undefined}
 */
export function pickedValues(feed, column) {
  const { [column]: own, ...ofSites } = keyFilters(feed, [column]);
  const filters = Object.entries(ofSites);
  if (filters.length === 0) return own && new Set(own);
  const keys = (liveSites(feed)?.rows ?? [])
    .filter((site) => filters.every(([name, values]) => values.includes(String(site[name.slice(5)] ?? ""))))
    .map((site) => String(site[column]));
  return new Set(own ? keys.filter((key) => own.includes(key)) : keys);
}

/**
 * Names a column's values: the sites' key by its sites, as they stood at the end of the range.
 *
 * @type {(feed: Feed, column: string | null, range?: Range) => (key: unknown) => string}
 */
export const labelsOf = (feed, column, range) =>
  column === feed.sites?.key ? siteNames(feed, range ? bounds(range, now()).to - 1 : now()) : keyLabel;

/** @returns {Record<string, string>} */
export const timeFilters = () =>
  Object.fromEntries([HOURS, DAY_KINDS].flatMap((name) => (parameter(name) ? [[name, parameter(name)]] : [])));

/** Turns "7-9,16:30-18" into "07:00–09:00 and 16:30–18:00". */
export const hoursInWords = (/** @type {string} */ hours) =>
  hours
    .replace(/(\d+)(:\d+)?/g, (all, hour, minute = ":00") => hour.padStart(2, "0") + minute)
    .replaceAll("-", "–")
    .replaceAll(",", " and ");

/** @type {(only: Record<string, string>) => string[]} */
export const timeFiltersInWords = ({ [HOURS]: hours, [DAY_KINDS]: days }) => [
  ...(days ? [String(DAY_KIND_NAMES[days] ?? days).toLowerCase()] : []),
  ...(hours ? [hoursInWords(hours)] : []),
];
