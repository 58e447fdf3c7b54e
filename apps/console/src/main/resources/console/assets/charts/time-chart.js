import uPlot from "/lib/uplot/uPlot.esm.js";
import { html, nothing, render } from "../core/html.js";
import { legend, withoutHidden } from "./legend.js";
import { layerColours, paintDot } from "./paint.js";
import { resolve } from "./palette.js";
import { plotOptions } from "./plot-options.js";
import { lonely, withGaps } from "./points.js";
import { tooltip } from "./tooltip.js";

const LEAST_DRAG = 8;
/** More hollow points than this are drawn small, or they would hide the line. */
const FEW_FLAWS = 30;
/** Tells uPlot that a line's gap goes on past the times at which only other lines have values. */
const WIDEN_GAPS = [0, 2];

/**
 * @typedef {object} Series
 * @property {string} label
 * @property {[number, number][]} points the start of each window and its value, in order
 * @property {[number, number]} [open] an unfinished window, which stays off the line so that it makes no dip
 * @property {string} [colour] a CSS variable; with none, the line has the colours of the layers
 * @property {number[]} [dash]
 * @property {string} [id] what the legend hides it by, if not its label
 * @property {string} [note] follows its label in the legend
 * @property {Map<number, string>} [flaws] why some of its windows are incomplete; these are drawn hollow
 * @property {Map<number, string>} [against] how each window compares with its counterpart in another period
 * @property {boolean} [isCompared] it is that other period, which the tooltip gives with `against`
 * @property {boolean} [isFaint] it has no entry in the legend, and hides with the line of the same `id`
 */

/**
 * Lines over time, with a legend.
 *
 * @param {object} spec `title`, `zone`, `from`, `to` and `series`; and perhaps the `step` of the windows, a `unit`,
 *     `min`, `max`, `fromZero`, each layer's stretches as `lanes`, `onZoom`, `bands` for gaps and
 *     exclusions, `isFiltered`, `windowName`, `comparedStart`, and the `hidden` lines' ids with `onHide`
 */
export function timeChart(spec) {
  return html`<time-chart
      .spec=${withoutHidden(spec)}
      tabindex="0"
      role="group"
      aria-label="Chart of ${spec.title}. The arrow keys read its values."
    ></time-chart>
    ${legend(spec)}`;
}

class TimeChart extends HTMLElement {
  #spec;
  #plot;
  #lines;
  #dots;
  #tip = Object.assign(document.createElement("div"), { className: "tooltip", role: "status" });
  #resizes = new ResizeObserver(() => this.#draw());

  constructor() {
    super();
    this.addEventListener("keydown", (event) => this.#onKey(event));
    this.addEventListener("blur", () => this.#plot?.setCursor({ left: -10, top: -10 }));
  }

  get spec() {
    return this.#spec;
  }

  set spec(spec) {
    this.#spec = spec;
    this.#draw();
  }

  connectedCallback() {
    this.#resizes.observe(this);
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    this.#plot?.destroy();
    this.#plot = undefined;
  }

  /** A value is drawn in the middle of its window. */
  get #half() {
    return (this.spec.step ?? 0) / 2;
  }

  #draw() {
    const size = { width: this.clientWidth, height: this.clientHeight };
    if (!this.isConnected || size.width === 0) return;
    const centred = ([time, value]) => [time + this.#half, value];
    const tables = this.spec.series.map((line) =>
      withGaps(line.points.map(centred), this.spec.step, this.spec.isFiltered),
    );
    const open = this.spec.series.map((line) => line.open && centred(line.open));
    const flawed = this.spec.series.map((line) => line.points.filter(([time]) => line.flaws?.has(time)).map(centred));
    this.#dots = tables.map((table, index) => ({ lonely: lonely(table), open: open[index], flawed: flawed[index] }));
    // The cursor stops only at times that the data has, so a last, empty table adds those of the open windows.
    const stops = [...new Set(open.filter(Boolean).map(([time]) => time))];
    const all = [...tables, [stops, stops.map(() => undefined)]];
    const data = uPlot.join(all, Array(all.length).fill(WIDEN_GAPS)).slice(0, -1);

    const lines = JSON.stringify([
      this.spec.zone,
      this.spec.series.map(({ colour, dash, isFaint }) => [colour, dash, isFaint]),
    ]);
    if (this.#plot && lines === this.#lines) {
      if (size.width !== this.#plot.width) this.#plot.setSize(size);
      this.#plot.setData(data);
      return;
    }
    this.#plot?.destroy();
    this.#lines = lines;
    const hooks = {
      draw: [(plot) => this.#paintDots(plot)],
      setCursor: [(plot) => this.#showTip(plot)],
      setSelect: [(plot) => this.#zoom(plot)],
    };
    this.#plot = new uPlot({ ...size, ...plotOptions(this, hooks) }, data, this);
    this.#plot.over.append(this.#tip);
  }

  #paintDots(plot) {
    this.spec.series.forEach((line, index) => {
      const colour = line.colour ? resolve(line.colour) : layerColours(plot, this.spec.lanes);
      const { lonely, open, flawed } = this.#dots[index];
      lonely.forEach((point) => paintDot(plot, point, colour, false));
      flawed.forEach((point) => paintDot(plot, point, colour, true, flawed.length > FEW_FLAWS ? 1.75 : undefined));
      if (open) paintDot(plot, open, colour, true);
    });
  }

  #showTip({ cursor, data, over }) {
    const time = data[0][cursor.idx ?? -1];
    const content = time === undefined ? nothing : tooltip(this.spec, time - this.#half);
    render(content, this.#tip);
    this.#tip.hidden = content === nothing;
    this.#tip.classList.toggle("flipped", cursor.left > over.clientWidth / 2);
    this.#tip.style.left = `${cursor.left}px`;
  }

  #zoom(plot) {
    const { left, width } = plot.select;
    plot.setSelect({ width: 0, height: 0 }, false);
    if (width >= LEAST_DRAG) this.spec.onZoom?.(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  }

  #onKey(event) {
    if (!this.#plot) return;
    const times = this.#plot.data[0];
    const at = this.#plot.cursor.idx ?? times.length;
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: times.length }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    const left = this.#plot.valToPos(times[Math.min(Math.max(next, 0), times.length - 1)], "x");
    this.#plot.setCursor({ left: Math.max(0, left), top: 0 });
  }
}

customElements.define("time-chart", TimeChart);
