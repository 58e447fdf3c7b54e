// The panels that show a view's windows.
import { heatMap } from "../charts/heat-map.js";
import { loaded } from "../parts/blocks.js";
import { saveHeatMap } from "./downloads.js";
import { flawsOf, judged, pointsOf } from "./line-series.js";
import { noValues } from "./row-panels.js";

export { linePanel } from "./line-panel.js";

export function heatMapPanel(panel, query) {
  const grain = query.view.grains.find((each) => each.name === panel.grain);
  const [figure] = panel.figures;
  const filters = figure.adds_up ? judged(query, grain) : {};
  const source = query.windows(grain, undefined, filters);
  // An incomplete hour would pull the mean of a sum down.
  const wholePoints = (rows) => {
    const flaws = figure.adds_up ? flawsOf(query, grain, rows) : new Map();
    return pointsOf(figure, rows).filter(([start]) => !flaws.has(start));
  };
  const draw = ({ rows }) => {
    const points = wholePoints(rows);
    return points.length ? heatMap(points, query.feed.timezone, figure.unit) : noValues();
  };
  return {
    note: `${query.spanInWords(source)} · mean ${figure.adds_up ? "of whole hours, " : ""}by weekday and hour`,
    download: source.data && (() => saveHeatMap(panel, query, source, { grain: grain.name, ...filters }, wholePoints)),
    body: loaded(source, draw),
  };
}
