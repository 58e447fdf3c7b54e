// What the reader has changed about a panel. A choice that the view does not offer is ignored.
import { heading } from "../core/values.js";

/** @import {Feed, Figure, Measure, Panel, View} from "./types.js" */

export const MOST_LINES = 50;
const MOST_ROWS = 1_000;
const CHANGEABLE = ["line", "bar", "share", "table", "heatmap", "map"];

/** @type {(feed: Feed, measure: Measure) => Figure} */
export function figureOf(feed, { name, kind, argument }) {
  const unit = kind === "count" ? null : feed.columns.find((column) => column.name === argument)?.unit;
  return { name, unit, adds_up: kind === "count" || kind === "sum" };
}

/** @type {(split: string) => string} */
export const splitInWords = (split) => split.replace(/^site\./, "").replaceAll("_", " ");

/**
 * What a panel may be changed to. The empty split is the total over all keys.
 *
 * @param {Panel} panel
 * @param {Feed} feed
 * @param {View | undefined} view none for a report
 * @param {string[]} siteColumns
 * @returns {{figures: Figure[], splits: string[]}}
 */
export function offersFor({ type }, feed, view, siteColumns) {
  if (!view || !CHANGEABLE.includes(type)) return { figures: [], splits: [] };
  const figures = view.measures.map((measure) => figureOf(feed, measure));
  const splits = [...view.dimensions, ...siteColumns];
  return {
    figures: type === "table" ? [] : figures.filter((figure) => type !== "share" || figure.adds_up),
    splits: type === "heatmap" || type === "map" ? [] : type === "line" ? ["", ...splits] : splits,
  };
}

/**
 * The declared title, scale and unit belong to the declared measure and split, so they go when those do.
 *
 * @param {Panel} panel
 * @param {{measure?: string, by?: string, top?: string, order?: string}} asked
 * @param {{figures: Figure[], splits: string[]}} offers
 * @returns {Panel}
 */
export function withChoices(panel, asked, offers) {
  const figure = offers.figures.find(({ name }) => name === asked.measure && name !== panel.figures[0].name);
  const by = asked.by !== undefined && offers.splits.includes(asked.by) ? asked.by || null : panel.by;
  const order = ["highest", "lowest"].find((each) => each === asked.order && panel.type !== "share") ?? panel.order;
  const top = Math.min(Math.floor(Number(asked.top)), panel.type === "table" ? MOST_ROWS : MOST_LINES);
  const changed = {
    ...panel,
    ...(figure && { figures: [figure], min: null, max: null }),
    ...(by !== panel.by && { by, min: null, max: null }),
    order,
    top: top >= 1 ? top : panel.top,
  };
  if (!figure && by === panel.by && order === panel.order) return changed;
  if (panel.type === "map") return { ...changed, title: `${heading(changed.figures[0].name)} by site` };
  const subject = panel.type === "table" ? "Totals" : heading(changed.figures[0].name);
  return { ...changed, title: by ? `${subject} by ${splitInWords(by)}` : subject };
}
