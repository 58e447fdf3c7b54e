// Which keys get a line.
import { withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { live } from "../core/live.js";
import { MINUTE } from "../core/time.js";
import { compare } from "../core/values.js";
import { feedUrl } from "../feed/addresses.js";
import { isOfSite } from "./picks.js";
import { bounds, ownRange } from "./range.js";
import { ranked, topNote } from "./row-panels.js";

/** @import {Feed, Measure, Panel, Row, Source, ViewQuery} from "./types.js" */

const RECENT = 2 * MINUTE;
const MOST_RECENT = 3;
const MOST_INCIDENTS = 10;

/** @type {(feed: Feed, alert: string) => {data?: {rows: Row[]}}} */
export const liveOpenIncidents = (feed, alert) =>
  live(withQuery(`${feedUrl(feed.name)}/incidents`, { alert, open: true, limit: 10_000 }), 3_000);

/**
 * The keys with an open incident whose worst value is of the column that the panel measures.
 *
 * @type {(panel: Panel, query: ViewQuery) => string[]}
 */
function inIncidents({ by, figures }, query) {
  const feed = /** @type {Feed} */ (query.feed);
  const column = query.view.measures.find((/** @type {Measure} */ { name }) => name === figures[0].name)?.argument;
  return Object.entries(feed.watches)
    .filter(([, { key, worst }]) => worst !== null && worst === column && key.join() === by)
    .flatMap(([alert]) => liveOpenIncidents(feed, alert).data?.rows ?? [])
    .map((incident) => incident.key);
}

/**
 * The keys whose last minutes lie beyond even the first key's figure for the whole range.
 *
 * @type {(panel: Panel, query: ViewQuery, first: number) => unknown[]}
 */
function extremeNow(panel, query, first) {
  if (panel.figures[0].adds_up || !query.feed.stream) return [];
  const recent = query.over({ ...ownRange(RECENT, { length: RECENT }, query.view, now()), isLatest: true });
  return ranked(panel, recent.totals(panel.by).data?.rows ?? [])
    .filter((/** @type {Row} */ { value }) => (panel.order === "lowest" ? value < first : value > first))
    .slice(0, MOST_RECENT)
    .map((/** @type {Row} */ { key }) => key);
}

/**
 * The top keys of the range. A jam of minutes hardly moves the mean of a day, so a range that reaches the present also
 * gets the keys that stand out now. `filter` narrows a query to the keys, if there are others.
 *
 * @param {Panel} panel
 * @param {ViewQuery} query
 * @returns {{keys: unknown[], filter: Record<string, unknown[]>, totals: Source, note?: string}}
 */
export function lineKeys(panel, query) {
  const by = String(panel.by);
  const totals = query.totals(by);
  /** @type {{key: unknown, value: number}[]} */
  const all = ranked(panel, totals.data?.rows ?? []);
  if (all.length <= panel.top) return { keys: all.map(({ key }) => key).sort(compare), filter: {}, totals };
  // Only a site's column has a filter for a missing value.
  const known = all.map(({ key }) => key).filter((key) => key !== null || isOfSite(by));
  const byText = new Map(known.map((key) => [String(key), key]));
  const top = known.slice(0, panel.top);
  /** @type {(keys: unknown[]) => unknown[]} */
  const others = (keys) =>
    keys.map((key) => byText.get(String(key))).filter((key) => key !== undefined && !top.includes(key));
  const added = new Set(
    bounds(query.range, now()).to > now() - RECENT
      ? [
          ...others(inIncidents(panel, query)).slice(0, MOST_INCIDENTS),
          ...others(extremeNow(panel, query, all[0].value)),
        ]
      : [],
  );
  const keys = [...top, ...added].sort(compare);
  const more = added.size ? `, and ${added.size} that ${added.size === 1 ? "stands" : "stand"} out now` : "";
  return { keys, filter: { [by]: keys.map((key) => key ?? "") }, totals, note: topNote(panel, all.length) + more };
}
