// One key's completeness over the range, with its exclusions and what is chosen of it.
import { html, nothing } from "../core/html.js";
import { gradient, position, spanInWords, tally, touches } from "./cells.js";
import { markPeriod } from "./exclusions.js";
import { cellAt, selected, stripListeners } from "./selection.js";

/** @import { Feed } from "../feed/description.js" */
/** @import { Counts, Exclusion } from "./cells.js" */
/** @typedef {{ id: string, feed: Feed, edges: number[], exclusions: Exclusion[] }} Grid */

/** With more cells, the lines between them would hide them. */
const MOST_DIVIDED = 100;

/** @param {Feed} feed */
export const keyColumns = (feed) => feed.identity.filter((column) => column !== feed.time);

/**
 * Gives "2026-03-02: 91.7%, 22 of 24 periods", with the reasons of the exclusions there.
 * @param {Grid} grid
 * @param {Counts} counts
 * @param {number} first
 * @param {number} last
 */
export function cellsInWords({ feed, edges, exclusions }, counts, first, last) {
  const [from, to] = [edges[first], edges[last + 1]];
  const reasons = overlapping(exclusions, from, to)
    .filter((exclusion) => touches(exclusion, counts.key, keyColumns(feed)))
    .map(({ reason }) => reason);
  const marked = reasons.length ? `. Marked as bad: ${reasons.join("; ")}` : "";
  return `${spanInWords(from, to, feed.timezone)}: ${tally(counts, first, last)}${marked}`;
}

/** @type {(exclusions: Exclusion[], from: number, to: number) => Exclusion[]} */
const overlapping = (exclusions, from, to) =>
  exclusions.filter((exclusion) => Date.parse(exclusion.from) < to && Date.parse(exclusion.to) > from);

/** @type {(kind: string, from: number, to: number) => unknown} */
const band = (kind, from, to) =>
  html`<span class=${kind} style="left: ${100 * from}%; width: ${100 * (to - from)}%"></span>`;

/**
 * @param {Grid} grid
 * @param {Counts} counts
 * @param {string} label
 */
export function strip(grid, counts, label) {
  const { id, feed, edges } = grid;
  const cells = edges.length - 1;
  const choice = selected(id)?.key === counts.key ? selected(id) : undefined;
  const on = stripListeners(id, counts.key, cells, () => {
    const now = selected(id);
    if (now) markPeriod(feed, { key: now.key, from: edges[now.first], to: edges[now.last + 1] });
  });
  /** @param {PointerEvent} event */
  const move = (event) => {
    const cell = cellAt(event, cells);
    /** @type {HTMLElement} */ (event.currentTarget).title = cellsInWords(grid, counts, cell, cell);
    on.move(event);
  };
  const marks = overlapping(grid.exclusions, edges[0], edges[cells])
    .filter((exclusion) => touches(exclusion, counts.key, keyColumns(feed)))
    .map(({ from, to }) => band("excluded", position(Date.parse(from), edges), position(Date.parse(to), edges)));
  return html`<div
    class="strip ${cells <= MOST_DIVIDED ? "divided" : ""}"
    style="--cells: ${cells}; background-image: ${gradient(counts)}"
    role="slider"
    tabindex="0"
    data-key=${counts.key}
    aria-label="Completeness of ${label}"
    aria-describedby="strip-help"
    aria-valuemin="1"
    aria-valuemax=${cells}
    aria-valuenow=${(choice?.head ?? cells - 1) + 1}
    aria-valuetext=${cellsInWords(grid, counts, choice?.first ?? 0, choice?.last ?? cells - 1)}
    @pointerdown=${on.down}
    @pointermove=${move}
    @pointerup=${on.up}
    @pointercancel=${on.cancel}
    @keydown=${on.key}
  >
    ${marks}${choice ? band("chosen", choice.first / cells, (choice.last + 1) / cells) : nothing}
  </div>`;
}
