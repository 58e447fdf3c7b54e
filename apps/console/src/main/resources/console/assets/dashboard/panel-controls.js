// The controls that change a panel's measure, split and size. What they choose is kept in the address.
import { go, here, parameter } from "../core/address.js";
import { html, nothing } from "../core/html.js";
import { redraw } from "../core/screen.js";
import { heading } from "../core/values.js";
import { icon } from "../parts/icon.js";
import { choose } from "./choose.js";
import { MOST_LINES, splitInWords } from "./panel-choices.js";

/** @import {Figure, Panel} from "./types.js" */

const CHOICES = ["measure", "by", "top", "order"];
const SIZES = [3, 5, 8, 10, 20, MOST_LINES];
const PAGE_SIZES = [8, 25, 50, 100, 1_000];

/** @type {Set<string>} The ids of the panels whose controls are showing. */
const opened = new Set();

/** @type {(prefix: string) => Record<string, string | undefined>} */
export const askedChoices = (prefix) => Object.fromEntries(CHOICES.map((name) => [name, parameter(prefix + name)]));

/** @type {(panel: Panel) => boolean} */
const hasSize = ({ type, by }) => type === "table" || (by !== null && ["line", "bar", "share"].includes(type));

/**
 * Gives the `button` that shows a panel's controls, and the `controls`. A tile has neither.
 *
 * @param {Panel} panel as the reader has changed it
 * @param {{figures: Figure[], splits: string[]}} offers
 */
export function panelControls(panel, { figures, splits }) {
  if (figures.length < 2 && splits.length < 2 && !hasSize(panel)) return { button: nothing, controls: nothing };
  const { id, prefix, type } = panel;
  const isChanged = Object.values(askedChoices(prefix)).some((value) => value !== undefined);
  const toggle = () => {
    if (!opened.delete(id)) opened.add(id);
    redraw();
  };
  const button = html`<button
    class="button plain ${isChanged ? "on" : ""}"
    aria-expanded=${opened.has(id)}
    aria-label="Options of ${panel.title}"
    @click=${toggle}
  >
    Options${icon(opened.has(id) ? "up" : "down")}
  </button>`;
  if (!opened.has(id)) return { button, controls: nothing };

  /** @type {(label: string, name: string, options: string[][], value: string) => unknown} */
  const list = (label, name, options, value) =>
    options.length > 1 ? choose(label, options, value, (next) => go(here({ [prefix + name]: next }))) : nothing;
  const measures = figures.map(({ name }) => [name, heading(name)]);
  const splitNames = splits.map((split) => [split, split ? heading(splitInWords(split)) : "Nothing"]);
  const sizes = [...new Set([...(type === "table" ? PAGE_SIZES : SIZES), panel.top])].sort((a, b) => a - b);
  const orders = ["highest", "lowest"].map((order) => [order, heading(order)]);
  const reset = here(Object.fromEntries([...CHOICES, "hide"].map((name) => [prefix + name, null])));
  const controls = html`<div class="tools">
    ${list("Measure", "measure", measures, panel.figures[0]?.name)}
    ${list("Split by", "by", splitNames, panel.by ?? "")}
    ${
      hasSize(panel)
        ? list(
            type === "table" ? "Rows" : "Top",
            "top",
            sizes.map((size) => [`${size}`, `${size}`]),
            `${panel.top}`,
          )
        : nothing
    }
    ${panel.by && ["line", "bar"].includes(type) ? list("Order", "order", orders, panel.order) : nothing}
    ${isChanged ? html`<a class="button plain" href=${reset}>Reset</a>` : nothing}
  </div>`;
  return { button, controls };
}
