// The dashboard's map panels: the sites coloured by a measure, or by their open incidents.
import { here, withQuery } from "../core/address.js";
import { now } from "../core/clock.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count, rounded, withUnit } from "../core/numbers.js";
import { heading } from "../core/values.js";
import { feedLink, feedUrl } from "../feed/addresses.js";
import { chartLink, liveOpenIncidents } from "../incidents/open.js";
import { trouble } from "../incidents/words.js";
import { loaded } from "../parts/blocks.js";
import { mapFrame } from "./frame.js";
import { colour } from "./paint.js";
import { hasDates, placesOf, scaleOf, valuesByPlace } from "./places.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { OpenIncident } from "../incidents/words.js" */
/** @import { Row } from "./places.js" */

/**
 * @typedef {object} MapPanel
 * @property {string} id
 * @property {string} name of the view or the alert; empty for every alert
 * @property {string} by the view's dimension that names a site
 * @property {{ name: string, unit: string | null }[]} figures
 * @property {number | null} min
 * @property {number | null} max
 * @property {string} order
 *
 * @typedef {{ key: string, rows: Row[] }} SiteTable
 * @typedef {{ rows: Row[], next: string | null, covers: { from: string | null, to: string | null } }} Totals
 */

const MOST_INCIDENTS = 10_000;

/** @param {Feed} feed */
const liveSiteTable = (feed) => live(`${feedUrl(feed.name)}/sites`, 30_000);

/** @type {(fill: string, words: string) => unknown} */
const dot = (fill, words) => html`<li><span class="swatch dot" style="background: ${fill}"></span>${words}</li>`;

/**
 * @param {MapPanel} panel
 * @param {{ feed: Feed, totals(by: string): any, spanInWords(source: any): unknown }} query
 */
export function measureMap(panel, query) {
  const sites = liveSiteTable(query.feed);
  if (!sites.data) return { body: loaded(sites, () => nothing) };
  const totals = query.totals(hasDates(sites.data) ? `${panel.by},site.latitude,site.longitude` : panel.by);
  const [{ name, unit }] = panel.figures;
  const text = (/** @type {number} */ value) => withUnit(rounded(value), unit);
  /** @param {Totals} answer */
  const draw = ({ rows, next, covers }) => {
    const from = covers.from ? Date.parse(covers.from) : -Infinity;
    const places = placesOf(sites.data, from, covers.to ? Date.parse(covers.to) : now());
    const { values, unplaced } = valuesByPlace(places, rows, panel.by, name);
    const { low, high, strength } = scaleOf([...values.values()], panel);
    const spots = places
      .filter((place) => place.isCurrent || values.has(place.id))
      .map((place) => {
        const value = values.get(place.id);
        const href = here({ [`key.${panel.by}`]: place.key });
        if (value === undefined) return { ...place, href, text: "–", strength: undefined };
        return { ...place, href, text: text(value), strength: strength(value) };
      });
    const ramp = `linear-gradient(90deg in oklch, ${colour(strength(low))}, ${colour(strength(high))})`;
    const beyond = (/** @type {(value: number) => boolean} */ test) => [...values.values()].some(test);
    const scale = html`<li>
      ${beyond((value) => value < low) ? "≤ " : ""}${text(low)}<span class="swatch ramp" style="background: ${ramp}"></span
      >${beyond((value) => value > high) ? "≥ " : ""}${text(high)}
    </li>`;
    const isAnyHollow = spots.some((spot) => spot.strength === undefined);
    const legend = [values.size ? scale : nothing, isAnyHollow ? dot("var(--surface)", "No value, or not picked") : nothing];
    const remarks = [
      unplaced && `The site table lacks ${count(unplaced, "key")}.`,
      next && `Only the first ${rounded(rows.length)} keys are counted.`,
    ];
    return mapFrame({ id: panel.id, feed: query.feed, spots, legend, subject: heading(name), remarks });
  };
  return { note: query.spanInWords(totals), body: loaded(totals, draw) };
}

/**
 * @param {MapPanel} panel
 * @param {Feed} feed
 */
export function incidentMap(panel, feed) {
  const alert = panel.name || undefined;
  const incidents = liveOpenIncidents({ feed: feed.name, alert, limit: MOST_INCIDENTS });
  /** @type {(table: SiteTable, answer: { rows: OpenIncident[], total: number }) => unknown} */
  const draw = (table, { rows, total }) => {
    const bySite = Map.groupBy(rows, (open) => open.site);
    const places = placesOf(table, now(), now()).filter((place) => place.isCurrent);
    const spots = places.map((place) => {
      const own = bySite.get(place.key) ?? [];
      const words = own.map((open) => `${heading(open.incident.alert)}: ${trouble(open, feed.timezone, now())}`);
      const href = own.length ? chartLink(own[0], feed) : here({ [`key.${table.key}`]: place.key });
      const text = own.map((open) => heading(open.incident.alert)).join(", ");
      return { ...place, href, text, details: words.join("; ") || "No open incident", strength: own.length ? 1 : undefined };
    });
    const missed = total - places.reduce((sum, { key }) => sum + (bySite.get(key)?.length ?? 0), 0);
    const remarks = [missed && `There is no site for ${count(missed, "open incident")}.`];
    const legend = [dot(colour(1), "Open incident"), dot("var(--surface)", "None")];
    return mapFrame({ id: panel.id, feed, spots, legend, subject: "Open incidents", remarks });
  };
  const all = withQuery(feedLink(feed.name, "alerts"), { alert, show: "open" });
  return {
    apart: "Now",
    note: html`<a href=${all}>Open incidents</a> of every site, whatever the range`,
    body: loaded(liveSiteTable(feed), (/** @type {SiteTable} */ table) =>
      loaded(incidents, (/** @type {{ rows: OpenIncident[], total: number }} */ answer) => draw(table, answer)),
    ),
  };
}
