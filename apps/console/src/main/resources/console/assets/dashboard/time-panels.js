// The panels that show a view's windows.
import { heatMap } from "../charts/heat-map.js";
import { loaded } from "../parts/blocks.js";
import { isJudged, judgedRows, withCompleteness } from "./completeness.js";
import { saveHeatMap } from "./downloads.js";
import { typicalCompleteness } from "./incomplete.js";
import { flawsOf, pointsOf } from "./line-series.js";
import { noValues } from "./row-panels.js";

export { linePanel } from "./line-panel.js";

export function heatMapPanel(panel, query) {
  const grain = query.view.grains.find((each) => each.name === panel.grain);
  const [figure] = panel.figures;
  const source = query.windows(grain);
  const rows = figure.adds_up ? judgedRows(source, query, grain) : source.data?.rows;
  const question = { grain: grain.name, ...(figure.adds_up && isJudged(query, grain) && withCompleteness(query)) };
  // An incomplete hour would pull the mean of a sum down. A sensor that died weeks ago must not blank the map.
  const wholePoints = (hours) => {
    const flaws = figure.adds_up ? flawsOf(query, grain, hours, { best: typicalCompleteness(hours) }) : new Map();
    return pointsOf(figure, hours).filter(([start]) => !flaws.has(start));
  };
  const draw = () => {
    const points = wholePoints(rows);
    return points.length ? heatMap(points, query.feed.timezone, figure.unit) : noValues();
  };
  return {
    note: `${query.spanInWords(source)} · mean ${figure.adds_up ? "of whole hours, " : ""}by weekday and hour`,
    download:
      source.data && (() => saveHeatMap(panel, query, { data: { ...source.data, rows } }, question, wholePoints)),
    body: loaded(source, draw),
  };
}
