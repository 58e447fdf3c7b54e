// A time chart's legend, whose entries hide and show their lines.
import { html, nothing } from "../core/html.js";
import { redraw } from "../core/screen.js";
import { swatch } from "./tooltip.js";

/** @import {Series} from "./time-chart.js" */

/**
 * @typedef {object} Spec
 * @property {string} title
 * @property {string} zone
 * @property {Series[]} series
 * @property {object} [lanes]
 * @property {{kind: string}[]} [bands]
 * @property {string[]} [hidden]
 * @property {(hidden: string[]) => void} [onHide]
 */

const LANES = html`<span><span class="swatch lane batch"></span> Batch</span>
  <span><span class="swatch lane realtime"></span> Real-time</span>`;

/** @type {Map<string, string[]>} What is hidden in charts that do not keep it themselves, by title. */
const hiddenByTitle = new Map();

/** @param {Series} line */
const idOf = (line) => line.id ?? line.label;

/** @param {Spec} spec */
const entries = ({ series }) => series.filter((line) => !line.isFaint);

/** @param {Spec} spec A chart of one line has no entry that could bring it back. */
const hiddenIn = (spec) => (entries(spec).length > 1 ? (spec.hidden ?? hiddenByTitle.get(spec.title) ?? []) : []);

/**
 * A hidden line keeps its place, so that the plot need not be made again.
 *
 * @param {Spec} spec
 */
export function withoutHidden(spec) {
  const hidden = hiddenIn(spec);
  const blank = { points: [], open: undefined, against: undefined };
  return { ...spec, series: spec.series.map((line) => (hidden.includes(idOf(line)) ? { ...line, ...blank } : line)) };
}

/** @param {Spec} spec */
export function legend(spec) {
  const lines = entries(spec);
  const { series } = withoutHidden(spec);
  const bands = spec.bands ?? [];
  /** @type {(isShown: boolean, shape: string, text: string) => unknown} */
  const sign = (isShown, shape, text) =>
    isShown ? html`<li><span class="swatch ${shape}"></span>${text}</li>` : nothing;
  const hasOpen = series.some((line) => line.open);
  const hasFlaws = series.some((line) => line.points.some(([time]) => line.flaws?.has(time)));
  return html`<ul class="legend">
    ${lines.length > 1 ? lines.map((line) => html`<li>${toggle(spec, line)}</li>`) : lines.map(plain)}
    ${sign(hasOpen || hasFlaws, "hollow", hasFlaws ? "Incomplete" : "So far")}
    ${sign(
      bands.some(({ kind }) => kind === "gap"),
      "square gap",
      "No data",
    )}
    ${sign(
      bands.some(({ kind }) => kind !== "gap"),
      "square excluded",
      "Excluded",
    )}
    <li class="last">${spec.lanes ? LANES : nothing}<span>${spec.zone}</span></li>
  </ul>`;
}

/** @param {Series} line */
const words = (line) =>
  html`${swatch({ colour: line.colour ?? "--batch", dash: line.dash })}<span class="label">${line.label}</span
    >${line.note ? html`<b>${line.note}</b>` : nothing}`;

/** @param {Series} line */
const plain = (line) => (line.colour ? html`<li>${words(line)}</li>` : nothing);

/** @type {(spec: Spec, line: Series) => unknown} */
function toggle(spec, line) {
  const [id, hidden] = [idOf(line), hiddenIn(spec)];
  /** @param {MouseEvent} event */
  const onClick = ({ shiftKey }) => {
    const others = (shiftKey ? entries(spec).map(idOf) : hidden).filter((other) => other !== id);
    const next = shiftKey || hidden.includes(id) ? others : [...others, id];
    if (spec.onHide) spec.onHide(next);
    else hiddenByTitle.set(spec.title, next);
    redraw();
  };
  return html`<button
    aria-pressed=${!hidden.includes(id)}
    title="${line.label}: click to hide or show it, with Shift to show it alone"
    @click=${onClick}
  >
    ${words(line)}
  </button>`;
}
