// What a new text changes: in the feed, and line by line.
import { html, nothing } from "../core/html.js";
import { redraw } from "../core/screen.js";

/** @typedef {{hunks: {newStart: number, lines: string[]}[]}} Patch */

const LIBRARY = "/lib/diff/index.es6.js";
const CONTEXT_LINES = 2;
/** Comparing takes time by the square of the number of changed lines. */
const MAX_CHANGED_LINES = 2_000;

/** @type {((...texts: unknown[]) => Patch | undefined) | undefined} */
let structuredPatch;
/** @type {Promise<void> | undefined} */
let loading;

/** @param {import("./requests.js").Effects} effects */
export const effectList = ({ notes }) =>
  html`<ul class="effects" aria-label="What this does">
    ${notes.map((note) => html`<li>${note}</li>`)}
  </ul>`;

/**
 * The lines that differ. They are compared once, so keep what this gives and call it at each draw.
 *
 * @param {string} before
 * @param {string} after
 */
export function difference(before, after) {
  loading ??= import(LIBRARY).then((library) => {
    structuredPatch = library.structuredPatch;
    redraw();
  });
  /** @type {unknown} */
  let drawn;
  return () => {
    const options = { context: CONTEXT_LINES, maxEditLength: MAX_CHANGED_LINES };
    if (structuredPatch) drawn ??= hunks(structuredPatch("", "", lines(before), lines(after), "", "", options));
    return drawn ?? nothing;
  };
}

/** @param {string} text */
const lines = (text) => `${text.replaceAll("\r\n", "\n").trimEnd()}\n`;

/** @param {Patch | undefined} patch */
function hunks(patch) {
  if (!patch) return html`<p class="note">Too many lines differ to list them.</p>`;
  if (patch.hunks.length === 0) return html`<p class="note">No line differs.</p>`;
  return html`<div class="difference" role="group" aria-label="Changed lines" tabindex="0">
    ${patch.hunks.map((hunk) => [html`<small>Line ${hunk.newStart}</small>`, hunk.lines.map(line)])}
  </div>`;
}

/** @param {string} text starts with its sign */
function line(text) {
  if (text.startsWith("+")) return html`<ins>${text}</ins>`;
  return text.startsWith("-") ? html`<del>${text}</del>` : html`<span>${text}</span>`;
}
