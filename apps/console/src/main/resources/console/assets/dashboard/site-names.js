import { now } from "../core/clock.js";
import { live } from "../core/live.js";
import { HOUR } from "../core/time.js";
import { keyLabel } from "../core/values.js";
import { feedUrl } from "../feed/addresses.js";
import { namesOf, sitesAt } from "./site-table.js";

/** @typedef {{name: string, sites?: {key: string} | null}} FeedWithSites */

/** @type {WeakMap<object, Map<number, Map<string, string>>>} The names in each hour that was asked for. */
const namesByTable = new WeakMap();

/**
 * The feed's site table. It is undefined until it has come, and for a feed that declares none.
 *
 * @param {FeedWithSites} feed as the API describes it
 * @returns {import("./site-table.js").SiteTable | undefined}
 */
export const liveSites = (feed) => (feed.sites ? live(`${feedUrl(feed.name)}/sites`, 30_000).data : undefined);

/**
 * Gives a function from a key to the name of its site. A key that has no name stands for itself.
 *
 * @param {FeedWithSites} feed as the API describes it
 * @param {number} [time] for a key that has moved, when it is meant
 * @returns {(key: unknown) => string}
 */
export function siteNames(feed, time = now()) {
  const table = liveSites(feed);
  if (!table) return keyLabel;
  const byHour = namesByTable.get(table) ?? new Map();
  const hour = Math.floor(time / HOUR);
  const names = byHour.get(hour) ?? namesOf(sitesAt(table, time));
  namesByTable.set(table, byHour.set(hour, names));
  return (key) => (key === null ? undefined : names.get(String(key))) ?? keyLabel(key);
}
