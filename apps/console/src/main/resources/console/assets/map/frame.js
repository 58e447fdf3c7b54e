// A map with its legend, its notes and the same figures as a table.
import { path } from "../core/address.js";
import { get } from "../core/api.js";
import { html, nothing } from "../core/html.js";
import { live } from "../core/live.js";
import { count, rounded } from "../core/numbers.js";
import { empty, problem } from "../parts/blocks.js";
import { dataTable } from "../parts/data-table.js";
import { keyOf } from "./background.js";
import "./site-map.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Spot } from "./site-map.js" */

const MOST_SPOTS = 5_000;
const LISTED = 10;

/**
 * @param {object} map
 * @param {string} map.id of the panel
 * @param {Feed} map.feed
 * @param {Spot[]} map.spots
 * @param {unknown} map.legend its items
 * @param {string} map.subject what a spot's text is
 * @param {unknown[]} map.remarks on what the map cannot show
 */
export function mapFrame({ id, feed, spots, legend, subject, remarks }) {
  const url = path`/api/console/feeds/${feed.name}/map`;
  const { tiles, geojson_digest: digest, error } = live(url, 10_000).data ?? {};
  const load = (/** @type {AbortSignal} */ signal) => get(`${url}/geojson`, { signal });
  const shapes = digest ? live(`${url} ${digest}`, Infinity, { load, slot: `${url}/geojson` }).data : undefined;
  const keyColumn = feed.sites?.key ?? "";
  const shaped = new Set(shapes?.features.map((/** @type {any} */ feature) => keyOf(feature, keyColumn)));
  const placed = spots.filter((spot) => spot.position || shaped.has(spot.key));
  const fault = error ? problem(error) : nothing;
  if (placed.length === 0 && !shapes) {
    const advice = html`Give the feed's site table the columns <code>latitude</code> and <code>longitude</code>.`;
    return html`${fault}${empty("No site has a position", advice)}`;
  }
  const drawn = placed.length > MOST_SPOTS ? placed.toSorted(strongestFirst).slice(0, MOST_SPOTS) : placed;
  const notes = [
    ...remarks,
    spots.length > placed.length && `The map lacks ${count(spots.length - placed.length, "site")} with no position.`,
    drawn !== placed && `Only the ${rounded(MOST_SPOTS)} most strongly coloured of ${rounded(placed.length)} sites are drawn.`,
  ].filter(Boolean);
  return html`${fault}
    <site-map
      role="group"
      aria-label="Map of the sites. The list below has the same figures."
      .model=${{ spots: drawn, keyColumn, shapes, tiles: tiles?.url }}
    ></site-map>
    <ul class="legend map">
      ${legend}${tiles?.attribution ? html`<li class="last">${tiles.attribution}</li>` : nothing}
    </ul>
    ${notes.length ? html`<p class="caption">${notes.join(" ")}</p>` : nothing}
    <details class="map-list">
      <summary>List the sites</summary>
      ${dataTable(`${id} sites`, columns(subject), spots.toSorted(strongestFirst), LISTED)}
    </details>`;
}

/** @type {(a: Spot, b: Spot) => number} */
const strongestFirst = (a, b) => (b.strength ?? -1) - (a.strength ?? -1);

/** @param {string} subject */
const columns = (subject) => [
  {
    label: "Site",
    style: "text",
    value: (/** @type {Spot} */ spot) => spot.label,
    cell: (/** @type {Spot} */ spot) => html`<a href=${spot.href}>${spot.label}</a>`,
  },
  { label: subject, style: "text", cell: (/** @type {Spot} */ spot) => spot.details ?? spot.text },
];
