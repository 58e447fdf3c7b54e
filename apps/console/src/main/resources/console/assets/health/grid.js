// A page of keys, each with its strip, and what can be done with the chosen cells.
import { here, withQuery } from "../core/address.js";
import { html, nothing, repeat } from "../core/html.js";
import { session } from "../core/session.js";
import { clockText, DAY, duration, iso, MINUTE, SECOND } from "../core/time.js";
import { heading } from "../core/values.js";
import { feedLink } from "../feed/addresses.js";
import { icon } from "../parts/icon.js";
import { LEVELS, share } from "./cells.js";
import { markPeriod } from "./exclusions.js";
import { select, selected } from "./selection.js";
import { cellsInWords, keyColumns, strip } from "./strip.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Counts } from "./cells.js" */
/** @import { Grid } from "./strip.js" */
/** @typedef {{ key: string, label: string, state: string, completeness: number, longest_gap_seconds: number }} Key */

/** @type {Record<string, [tone: string, shape: string]>} */
const STATES = {
  silent: ["bad", "cross"],
  constant: ["warn", "dash"],
  intermittent: ["warn", "alert"],
  good: ["good", "check"],
};
const TICKS = 5;

/**
 * @param {Grid} grid
 * @param {Key[]} keys
 * @param {Counts[]} counts of those keys, as far as they have come
 * @param {boolean} isHourly
 */
export function keyGrid(grid, keys, counts, isHourly) {
  const { edges, feed } = grid;
  const countsOf = (/** @type {string | undefined} */ key) => counts.find((each) => each.key === key);
  /** @param {Key} row */
  const line = ({ key, label, state, completeness, longest_gap_seconds: gap }) => {
    const own = countsOf(key);
    const [tone, shape] = STATES[state];
    // A long name is cut, but not the key after it, which may be all that tells two sites apart.
    const suffix = label.endsWith(` (${key})`) ? ` (${key})` : "";
    return html`<li>
      <a href=${chartOf(feed, key, edges[0], edges[edges.length - 1])} title=${label}
        ><span class="label">${label.slice(0, label.length - suffix.length)}</span><small>${suffix}</small></a
      >
      <span><span class="badge ${tone}">${icon(shape)}${heading(state)}</span></span>
      <span class="number" title=${gap ? `Longest gap: ${duration(gap * SECOND)}` : "No gap"}
        >${share(completeness)}</span
      >
      ${own ? strip(grid, own, label) : html`<div class="loading"></div>`}
    </li>`;
  };
  const chosen = keys.find(({ key }) => key === selected(grid.id)?.key);
  const chosenCounts = countsOf(chosen?.key);
  return html`<div class="completeness">
      ${axis(grid, isHourly)}
      <ul>
        ${repeat(keys, ({ key }) => key, line)}
      </ul>
    </div>
    ${chosen && chosenCounts ? actions(grid, chosenCounts, chosen.label) : nothing} ${legend()}`;
}

/**
 * @param {Grid} grid
 * @param {boolean} isHourly
 */
function axis({ edges, feed }, isHourly) {
  const cells = edges.length - 1;
  const least = Math.ceil(cells / TICKS);
  const step = (isHourly && [6, 12, 24, 48].find((hours) => hours >= least && least > 3)) || least;
  // A label near the end would run off the strip.
  const ticks = edges.flatMap((edge, index) => (index % step === 0 && index / cells <= 0.86 ? [{ edge, index }] : []));
  const text = (/** @type {number} */ edge) =>
    isHourly ? clockText(edge, feed.timezone, MINUTE).slice(5) : clockText(edge, feed.timezone, DAY);
  /** @param {{ edge: number, index: number }} at */
  const tick = ({ edge, index }) =>
    html`<span class=${index / cells > 0.7 ? "late" : ""} style="left: ${(100 * index) / cells}%">${text(edge)}</span>`;
  return html`<div class="axis" aria-hidden="true">
    <div>${ticks.map(tick)}</div>
  </div>`;
}

/**
 * @param {Grid} grid
 * @param {Counts} counts
 * @param {string} label
 */
function actions(grid, counts, label) {
  const { first = 0, last = 0 } = selected(grid.id) ?? {};
  const [key, from, to] = [counts.key, grid.edges[first], grid.edges[last + 1]];
  const mark = () => markPeriod(grid.feed, { key, from, to });
  return html`<div class="chosen-period" role="group" aria-label="Chosen period">
    <p><strong>${label}</strong>, ${cellsInWords(grid, counts, first, last)}</p>
    <div class="tools">
      ${session.mayOperate ? html`<button class="button primary" @click=${mark}>Mark as bad</button>` : nothing}
      <a class="button" href=${here({ range: null, from: iso(from), to: iso(to), offset: null })}>Zoom in</a>
      <a class="button" href=${chartOf(grid.feed, key, from, to)}>Chart</a>
      <button class="button plain square" aria-label="Choose nothing" @click=${() => select()}>${icon("cross")}</button>
    </div>
  </div>`;
}

/** @type {(feed: Feed, key: string, from: number, to: number) => string} */
function chartOf(feed, key, from, to) {
  const columns = keyColumns(feed);
  const values = columns.length === 1 ? [key] : key.split("|");
  const keys = values.length === columns.length ? columns.map((column, index) => [`key.${column}`, values[index]]) : [];
  return withQuery(feedLink(feed.name), { from: iso(from), to: iso(to), ...Object.fromEntries(keys) });
}

const legend = () =>
  html`<ul class="legend levels">
      ${Object.entries(LEVELS).map(
        ([name, words]) => html`<li><span class="swatch" style="background: var(--${name})"></span>${words}</li>`,
      )}
      <li><span class="swatch excluded"></span>Marked as bad</li>
    </ul>
    <p class="caption" id="strip-help">
      Drag along a row to choose a period. With the keyboard, move with the arrow keys and hold Shift to
      extend${session.mayOperate ? ", then press Enter to mark it as bad" : ""}.
    </p>`;
