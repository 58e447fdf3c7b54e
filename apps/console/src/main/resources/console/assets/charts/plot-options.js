import uPlot from "/lib/uplot/uPlot.esm.js";
import { compact } from "../core/numbers.js";
import { clockText, DAY, MINUTE, toWall } from "../core/time.js";
import { LANES_HEIGHT, layerColours, paintBands, paintLanes, paintRealtime } from "./paint.js";
import { resolve } from "./palette.js";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const HEADROOM = 0.1;
const FAINT = 0.45;

/** uPlot's options for a time chart. They read `chart.spec` at each draw, so new data needs no new plot. */
export function plotOptions(chart, hooks) {
  const { zone, lanes, series } = chart.spec;
  const axis = {
    stroke: () => resolve("--quiet"),
    font: `11px ${resolve("--sans")}`,
    ticks: { show: false },
    grid: { stroke: () => resolve("--line"), width: 1 },
  };
  const below = lanes ? LANES_HEIGHT : 0;
  return {
    ms: 1,
    tzDate: (time) => localDate(time, zone),
    legend: { show: false },
    padding: [8, 18, 0, 0],
    cursor: {
      y: false,
      drag: { setScale: false },
      points: { size: 7, fill: (plot, index) => resolve(series[index - 1].colour ?? "--ink") },
    },
    scales: { x: { range: () => [chart.spec.from, chart.spec.to] }, y: { range: () => valueRange(chart.spec) } },
    axes: [
      {
        ...axis,
        grid: { show: false },
        gap: below + 6,
        size: below + 24,
        space: 76,
        values: (plot, times, index, space, step) => times.map((time) => tick(time, zone, step)),
      },
      { ...axis, gap: 6, size: 52, space: 36, values: (plot, values) => values.map(compact) },
    ],
    series: [{}, ...series.map((line) => lineOptions(line, chart))],
    hooks: {
      ...hooks,
      drawClear: lanes
        ? [
            (plot) => paintBands(plot, chart.spec.bands ?? []),
            (plot) => paintRealtime(plot, chart.spec.lanes),
            (plot) => paintLanes(plot, chart.spec.lanes),
          ]
        : [],
    },
  };
}

/** A line with no colour of its own takes those of the layers. */
function lineOptions({ colour, dash, isFaint }, chart) {
  const paint = colour
    ? { stroke: () => resolve(colour) }
    : {
        stroke: (plot) => layerColours(plot, chart.spec.lanes),
        fill: (plot) => layerColours(plot, chart.spec.lanes, "-wash"),
      };
  return {
    ...paint,
    width: colour ? 1.5 : 2,
    alpha: isFaint ? FAINT : 1,
    dash: dash?.map((size) => size * devicePixelRatio),
    points: { show: false },
  };
}

/** uPlot wants a Date whose local fields read as the zone's clock does. */
function localDate(time, zone) {
  const wall = toWall(time, zone);
  return new Date(wall + new Date(wall).getTimezoneOffset() * MINUTE);
}

function tick(time, zone, step) {
  const [year, month, day, clock] = clockText(time, zone).split(/[- ]/);
  if (step < DAY && clock !== "00:00:00") return step < MINUTE ? clock : clock.slice(0, 5);
  if (step < 28 * DAY) return `${Number(day)} ${MONTHS[month - 1]}`;
  return step < 365 * DAY ? `${MONTHS[month - 1]} ${year}` : year;
}

function valueRange({ series, min, max, fromZero }) {
  const values = series.flatMap((line) => line.points.map(([, value]) => value));
  const seen = [...values, ...series.flatMap((line) => (line.open ? [line.open[1]] : [])), ...(fromZero ? [0] : [])];
  if (seen.length === 0) return [min ?? 0, max ?? 1];
  const [low, high] = [Math.min, Math.max].map((pick) => seen.reduce((a, b) => pick(a, b)));
  const [bottom, top] = uPlot.rangeNum(low, high, HEADROOM, true);
  return [min ?? bottom, max ?? top];
}
